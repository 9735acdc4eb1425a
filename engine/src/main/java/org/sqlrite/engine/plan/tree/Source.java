package org.sqlrite.engine.plan.tree;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** Something with a current row: a table in a FROM clause, a subquery's result, a group's aggregates. */
public final class Source {
    private final String name;
    private final List<Field> fields;
    private final @Nullable Table table;
    private boolean nullExtended;

    /** The list may still grow while the statement is being bound. */
    public Source(String name, List<Field> fields, @Nullable Table table) {
        this.name = name;
        this.fields = fields;
        this.table = table;
    }

    public String name() {
        return name;
    }

    public List<Field> fields() {
        return fields;
    }

    /** The number of columns, which is also the position of a table's rowid. */
    public int width() {
        return fields.size();
    }

    /** The table whose rows these are, or have the shape of. */
    public @Nullable Table table() {
        return table;
    }

    public Field field(int column) {
        if (column < fields.size()) {
            return fields.get(column);
        }
        Table owner = table;
        if (owner == null) {
            return new Field("rowid", DataType.INTEGER, SqlType.INTEGER, null, null, false);
        }
        int alias = owner.layout().rowidColumn();
        return alias >= 0
                ? fields.get(alias)
                : new Field("rowid", DataType.INTEGER, SqlType.INTEGER, null, new Field.Origin(owner, column), false);
    }

    /** A column. One that is the rowid reads the rowid, which needs no decoding and is in every index. */
    public Scalar column(int column) {
        int position = table != null && table.layout().rowidColumn() == column ? width() : column;
        return new Scalar(
                new Op.Read(this, position), List.of(), field(position).type());
    }

    public Scalar rowid() {
        return column(width());
    }

    public List<Scalar> columns() {
        return IntStream.range(0, width()).mapToObj(this::column).toList();
    }

    /** Whether an outer join may make the whole row NULL. */
    public boolean nullExtended() {
        return nullExtended;
    }

    public void markNullExtended() {
        nullExtended = true;
    }

    @Override
    public String toString() {
        return name;
    }
}
