package org.sqlrite.engine.plan.tree;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Temporals;

/** An index's key and condition as expressions over one source. */
public record IndexKeys(
        Index index, List<Scalar> values, @Nullable Scalar where) {

    /**
     * Whether a query, which works in its connection's time zone, may get another value from the expression than an
     * index does, which works in UTC.
     */
    public static boolean dependsOnZone(Scalar value) {
        SqlType target = value.op() instanceof Op.Coerce coerce
                ? coerce.affinity()
                : value.op() == Op.Simple.CAST ? value.type().kind() : SqlType.ANY;
        boolean depends = target.isTemporal()
                ? hasOffset(value.operand(0).bare()) != Offset.of(target)
                : value.op() == Op.Simple.MILLIS && hasOffset(value.operand(0).bare()) != Offset.YES;
        return depends || value.operands().stream().anyMatch(IndexKeys::dependsOnZone);
    }

    /** Whether a value is an instant or a reading of a clock. Turning one into the other takes a zone. */
    private enum Offset {
        YES,
        NO,
        UNKNOWN;

        static Offset of(SqlType type) {
            return type == SqlType.TIMESTAMP_WITH_TIME_ZONE ? YES : type.isTemporal() ? NO : UNKNOWN;
        }
    }

    private static Offset hasOffset(Scalar value) {
        if (value.op() instanceof Op.Constant constant) {
            Temporals.Parts parts = Temporals.parse(constant.value().asText());
            return constant.value().isNumber() || (parts != null && parts.offset() != null) ? Offset.YES : Offset.NO;
        }
        return Offset.of(value.type().kind());
    }

    /**
     * Whether the stored keys may not be the ones that these expressions give. Release 0.1.0 compared and moved dates by
     * other rules, and could change a generated time without its index. No query uses such an index, and the next write
     * to its table builds it again.
     */
    public boolean isOutdated(Table table) {
        return index.companion() != 0 && !index.hasTypedKeys() && followsNewerRules(table);
    }

    /** Whether the expressions use a rule that release 0.1.0 lacked. */
    public boolean followsNewerRules(Table table) {
        if (index.method() != Index.Method.ORDERED) {
            return false;
        }
        List<Column> columns = table.columns();
        boolean generatesTimes = columns.stream()
                .anyMatch(column ->
                        column.generated() != null && column.type().kind().isTemporal());
        Predicate<Op> changed = op -> op instanceof Op.MoveByDays
                || op == Op.Simple.MILLIS
                || (op instanceof Op.Coerce coerce && Affinity.isOwn(coerce.affinity()))
                || (generatesTimes
                        && op instanceof Op.Read read
                        && read.column() < columns.size()
                        && columns.get(read.column()).generated() != null);
        return (where != null && where.contains(changed)) || values.stream().anyMatch(value -> value.contains(changed));
    }
}
