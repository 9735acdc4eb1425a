package org.sqlrite.engine.plan.bind;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** Binds a call of a full-text function to the index on the column that is its first argument. */
final class BindFullText {
    private BindFullText() {}

    /** The call, or null if the name is that of no full-text function. */
    static @Nullable Scalar apply(String name, List<Scalar> arguments) {
        for (Op.TextFunction function : Op.TextFunction.values()) {
            if (function.toString().equals(name)) {
                return bind(function, arguments);
            }
        }
        return null;
    }

    private static Scalar bind(Op.TextFunction function, List<Scalar> arguments) {
        if (arguments.size() < 2 || arguments.size() > (function == Op.TextFunction.FTS_SNIPPET ? 6 : 3)) {
            throw EngineException.invalid("wrong number of arguments to function " + function + "()");
        }
        Field.Origin origin = arguments.get(0).op() instanceof Op.Read read
                ? read.source().field(read.column()).origin()
                : null;
        if (origin == null) {
            throw EngineException.invalid(
                    "the first argument of " + function + "() must be a column with a full-text index");
        }
        Table table = origin.table();
        Index index = table.indexes().stream()
                .filter(each ->
                        each.method() == Index.Method.FTS && each.columns().contains(origin.column()))
                .findFirst()
                .orElseThrow(() -> EngineException.invalid(function + "() needs a full-text index on "
                        + arguments.get(0) + ": CREATE INDEX ... ON " + table.name() + " USING fts (...)"));
        SqlType type = switch (function) {
            case FTS_MATCH -> SqlType.BOOLEAN;
            case BM25_SCORE -> SqlType.REAL;
            case FTS_SNIPPET -> SqlType.TEXT;
        };
        return new Scalar(new Op.FullText(function, table, index), arguments, DataType.of(type));
    }
}
