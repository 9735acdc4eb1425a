package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * {@code sqlite_stat1}, where ANALYZE keeps its results as SQLite does. It is an ordinary table, so every format holds it,
 * and whatever a user writes there can mislead the planner but change no answer.
 */
public final class StatisticsTable {
    public static final String NAME = "sqlite_stat1";
    public static final String SQL = "CREATE TABLE " + NAME + " (tbl TEXT, idx TEXT, stat TEXT)";

    private static final int WIDTH = 3;

    private StatisticsTable() {}

    /** @param counts the index's entries, and then how many share a value of its first 1, 2, ... fields */
    public record Line(String table, String index, List<Long> counts) {}

    public static @Nullable Table in(Schema schema) {
        return schema.relation(NAME) instanceof Table table && table.columns().size() == WIDTH ? table : null;
    }

    public static List<Line> read(PageSource pages, Table table) {
        List<Line> lines = new ArrayList<>();
        RowCursor cursor = new RowCursor();
        Row row = new Row(WIDTH);
        cursor.open(pages, table.root());
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            cursor.load(row);
            List<Long> counts = Arrays.stream(row.get(2).asText().split(" "))
                    .takeWhile(word -> word.matches("\\d{1,18}"))
                    .map(Long::valueOf)
                    .toList();
            lines.add(new Line(row.get(0).asText(), row.get(1).asText(), counts));
        }
        return lines;
    }

    /** Fills a table that has just been made from {@link #SQL}. */
    public static void write(PageStore store, Table table, List<Line> lines) {
        RowTree tree = new RowTree(CellKind.ROW);
        tree.open(store, table.root());
        ByteBuilder record = new ByteBuilder();
        long rowid = 0;
        for (Line line : lines) {
            String counts = line.counts.stream().map(String::valueOf).collect(Collectors.joining(" "));
            Records.write(
                    new Value[] {Value.of(line.table), Value.of(line.index), Value.of(counts)}, WIDTH, record.clear());
            tree.put(++rowid, record.array(), record.length());
        }
    }
}
