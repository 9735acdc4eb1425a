package org.sqlrite.engine.sql.parser;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.ast.Expr;

/** How JSqlParser arranged an {@link Outline}. Each int is the number of a placeholder, or {@link #NONE}. */
sealed interface Arrangement {
    int NONE = -1;

    static @Nullable Expr pick(List<Expr> values, int number) {
        return number == NONE ? null : values.get(number);
    }

    /** The outline is not SQL from this piece on. */
    record Rejected(int piece) implements Arrangement {}

    record Select(
            boolean distinct, List<Item> items, List<Source> sources, int where, List<Integer> groupBy, int having)
            implements Arrangement {}

    record Item(int item, int alias) {}

    /** A table, with the condition that joins it to those before it. */
    record Source(int table, int on, int using) {}

    record Case(int operand, List<Branch> branches, int otherwise) implements Arrangement {}

    record Branch(int condition, int result) {}

    /** An OR of ANDs of runs. */
    record Condition(List<List<Run>> alternatives) implements Arrangement {}

    /** Linked placeholders, from {@code start} up to {@code end}. */
    record Run(int start, int end) {}
}
