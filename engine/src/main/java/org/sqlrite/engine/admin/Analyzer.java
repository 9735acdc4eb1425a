package org.sqlrite.engine.admin;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.StatisticsTable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.ddl.SchemaEditor;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.KeyReader;

/** ANALYZE: counts how many rows share each prefix of each index. */
public final class Analyzer {
    private Analyzer() {}

    /** Puts the counts in the {@link StatisticsTable}, and keeps those that it has for other tables. */
    public static void analyze(WritableDatabase database, StatementRun run, @Nullable QualifiedName target) {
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
        List<Table> tables =
                chosen.filter(Table.class::isInstance).map(Table.class::cast).toList();
        for (boolean temporary : List.of(false, true)) {
            Schema schema = catalog.schema(temporary);
            Table stored = StatisticsTable.in(schema);
            List<StatisticsTable.Line> lines =
                    new ArrayList<>(stored == null ? List.of() : StatisticsTable.read(run.pages(temporary), stored));
            lines.removeIf(line -> !(schema.relation(line.table()) instanceof Table table) || tables.contains(table));
            for (Table table : tables) {
                for (Index index : table.indexes()) {
                    if (table.temporary() == temporary
                            && index.entry() != null
                            && index.method() == Index.Method.ORDERED) {
                        lines.add(new StatisticsTable.Line(
                                table.name(), table.sqliteName(index), count(run, table, index)));
                    }
                }
            }
            lines.removeIf(line -> line.counts().isEmpty());
            new SchemaEditor(database, run).storeStatistics(lines, temporary);
        }
    }

    /** The counts of a {@link StatisticsTable.Line}; none for an empty index. */
    private static List<Long> count(StatementRun run, Table table, Index index) {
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
        List<Long> counts = new ArrayList<>(List.of(rows));
        for (double values : distinct) {
            counts.add(Math.round(rows / values));
        }
        return rows == 0 ? List.of() : counts;
    }
}
