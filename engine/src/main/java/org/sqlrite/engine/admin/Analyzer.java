package org.sqlrite.engine.admin;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.KeyReader;

/** ANALYZE: counts how many rows share each prefix of each index. The file format has no place for the result. */
public final class Analyzer {
    private Analyzer() {}

    /** Puts the counts in {@code rowsPerKey}, under each index's catalog text. */
    public static void analyze(StatementRun run, @Nullable QualifiedName target, Map<String, double[]> rowsPerKey) {
        Catalog catalog = run.environment().catalog();
        String name = target == null ? Catalog.MAIN : target.name().text();
        Stream<Relation> chosen;
        if (Identifiers.same(name, Catalog.MAIN)
                || Identifiers.same(name, Catalog.TEMP)
                || name.startsWith("sqlite_")) {
            chosen = catalog.relations();
        } else {
            Table indexed = catalog.main().tableOfIndex(name);
            chosen = Stream.of(indexed != null ? indexed : catalog.get(requireNonNull(target)));
        }
        chosen.filter(Table.class::isInstance).map(Table.class::cast).forEach(table -> {
            for (Index index : table.indexes()) {
                if (index.entry() != null && index.method() == Index.Method.ORDERED) {
                    rowsPerKey.put(index.entry().sql(), count(run, table, index));
                }
            }
        });
    }

    private static double[] count(StatementRun run, Table table, Index index) {
        List<KeyField> fields = index.fields();
        double[] distinct = new double[fields.size()];
        ByteBuilder previous = new ByteBuilder();
        KeyCursor cursor = run.open(new KeyCursor(), table, index);
        long rows = 0;
        for (boolean more = cursor.first(); more; more = cursor.next(), rows++) {
            run.tick();
            byte[] key = cursor.keyBuffer();
            int start = cursor.keyOffset();
            int shared =
                    Arrays.mismatch(key, start, start + cursor.keyLength(), previous.array(), 0, previous.length());
            int end = start;
            for (int i = 0; i < distinct.length; i++) {
                end = KeyReader.skip(key, end, fields.get(i));
                distinct[i] += end - start > shared ? 1 : 0;
            }
            previous.clear().put(key, start, cursor.keyLength());
        }
        long total = rows;
        return Arrays.stream(distinct)
                .map(values -> values == 0 ? 0 : total / values)
                .toArray();
    }
}
