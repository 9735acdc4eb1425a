package org.sqlrite.engine.exec.access;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.IndexKeys;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Value;

/** Computes an index's key for one source's current row. */
public final class IndexKey {
    private final Index index;
    private final Eval[] parts;
    private final Value[] values;
    private final @Nullable Eval where;

    public IndexKey(CompiledProgram compiled, IndexKeys keys) {
        index = keys.index();
        parts = keys.values().stream().map(compiled::compileStored).toArray(Eval[]::new);
        values = Value.array(parts.length);
        where = keys.where() == null ? null : compiled.compileStored(keys.where());
    }

    /** Whether the row belongs in the index; if so, {@link #values} is its key. */
    public boolean compute() {
        if (where != null && !where.test()) {
            return false;
        }
        Eval.getAll(parts, values);
        return true;
    }

    public Value[] values() {
        return values;
    }

    public boolean hasNull() {
        for (Value value : values) {
            if (value.isNull()) {
                return true;
            }
        }
        return false;
    }

    /** The companion tree's key for the computed values and that rowid. */
    public ByteBuilder encode(long rowid, ByteBuilder out) {
        Keys.writeRowid(rowid, encodeFields(out));
        return out;
    }

    /** The same without the rowid, which makes it equal for all rows that a unique index takes for duplicates. */
    public ByteBuilder encodeFields(ByteBuilder out) {
        out.clear();
        for (int i = 0; i < values.length; i++) {
            Keys.write(values[i], index.terms().get(i).field(), out);
        }
        return out;
    }

    /** The error for a second row with the computed values. */
    public EngineException duplicate(Table table) {
        String what = index.columns().contains(-1)
                ? "index '" + index.name() + "'"
                : index.columns().stream()
                        .map(column ->
                                table.name() + "." + table.columns().get(column).name())
                        .collect(Collectors.joining(", "));
        return new EngineException(
                index.key() != null && index.key().primary() ? ErrorKind.PRIMARY_KEY : ErrorKind.UNIQUE,
                "UNIQUE constraint failed: " + what + " ("
                        + Arrays.stream(values).map(Value::toString).collect(Collectors.joining(", ")) + ")"
                        + writtenName(table));
    }

    /** The end of the message, which has the name of the constraint or index if its author gave it one. */
    private String writtenName(Table table) {
        TableDefinition.Key key = index.key();
        boolean named = key == null
                ? !index.columns().contains(-1) && !index.name().startsWith(Index.AUTOMATIC)
                : requireNonNull(table.layout().constraint(key.name())).name() != null;
        return named ? " in " + (key == null ? index.name() : key.name()) : "";
    }
}
