package org.sqlrite.engine.plan.tree;

import java.util.List;
import java.util.function.UnaryOperator;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.value.KeyField;

/** A value to order or to group by. */
public record SortKey(Scalar value, KeyField field) {
    public static SortKey ascending(Scalar value) {
        return new SortKey(value.bare(), KeyField.ascending(value.collationOrBinary()));
    }

    public static SortKey of(Scalar value, OrderTerm term) {
        // A row with no vector is near to nothing.
        boolean nullsFirst =
                term.nullsFirst() == null ? !term.descending() && value.bare().metric() == null : term.nullsFirst();
        return new SortKey(
                value.bare(),
                new KeyField(Typing.ordering(value, value.collationOrBinary()), term.descending(), nullsFirst));
    }

    public static List<SortKey> ascending(List<Scalar> values) {
        return values.stream().map(SortKey::ascending).toList();
    }

    public static List<Scalar> values(List<SortKey> keys) {
        return keys.stream().map(SortKey::value).toList();
    }

    SortKey replace(UnaryOperator<Scalar> replacement) {
        return new SortKey(replacement.apply(value).bare(), field);
    }

    static List<SortKey> replace(List<SortKey> keys, UnaryOperator<Scalar> replacement) {
        return keys.stream().map(key -> key.replace(replacement)).toList();
    }

    /** Whether the two keys find the same values equal. */
    public boolean groupsLike(SortKey other) {
        return value.equals(other.value) && field.collation() == other.field.collation();
    }

    @Override
    public String toString() {
        return value
                + (field.descending() ? " DESC" : "")
                + (field.nullIsSmallest() ? "" : field.nullsFirst() ? " NULLS FIRST" : " NULLS LAST");
    }
}
