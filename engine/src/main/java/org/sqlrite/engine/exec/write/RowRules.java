package org.sqlrite.engine.exec.write;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.function.json.Json;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Bounds;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.EpochSeconds;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.TimeArithmetic;
import org.sqlrite.engine.value.Value;

/** The rules that a new row must meet by itself: its columns' types, its generated columns, NOT NULL and CHECK. */
final class RowRules {
    private final WriteContext context;
    private final Table table;
    private final Row row;
    private final Column[] columns;
    /** By column, the kind of value that needs no conversion, or -1 if every value must be looked at. */
    private final int[] readyKinds;

    private final Value[] converted;
    private final Eval[] defaults;
    private final List<Target.Generated> generated;
    private final Eval[] generators;
    private final List<Target.Check> checks;
    private final Eval[] conditions;
    private final int[] required;

    /** The column that is the rowid if it has fewer than 64 bits, so that a number it was given may not fit; else -1. */
    private final int narrowKey;

    /** Rules that only look at what depends on the {@code changed} columns. */
    RowRules(WriteContext context, CompiledProgram compiled, Target target, BitSet changed) {
        this.context = context;
        table = (Table) target.relation();
        row = compiled.row(target.newRow());
        columns = table.columns().toArray(Column[]::new);
        readyKinds = Arrays.stream(columns).mapToInt(RowRules::readyKind).toArray();
        converted = Value.array(columns.length + 1);
        int key = table.layout().rowidColumn();
        narrowKey = key >= 0 && Bounds.restricts(columns[key].type()) ? key : -1;
        defaults = compiled.compile(target.defaults());
        // A stored value that nothing asked to change is left alone, since its indexes will be.
        generated = target.generated().stream()
                .filter(each -> changed.get(each.column()))
                .toList();
        generators = generated.stream()
                .map(each -> compiled.compileStored(each.value()))
                .toArray(Eval[]::new);
        checks = target.checks().stream()
                .filter(check -> check.condition().reads().isEmpty() || readsAny(check.condition(), changed))
                .toList();
        conditions = checks.stream()
                .map(check -> compiled.compileCheck(check.condition()))
                .toArray(Eval[]::new);
        required = changed.stream()
                .filter(column -> column < columns.length && columns[column].notNull() != null)
                .toArray();
    }

    /** Adds the generated columns that are computed from the changed ones. */
    static void addGenerated(Target target, BitSet changed) {
        for (Target.Generated each : target.generated()) {
            if (readsAny(each.value(), changed)) {
                changed.set(each.column());
            }
        }
    }

    static boolean readsAny(Scalar scalar, BitSet columns) {
        return scalar.reads().stream().anyMatch(read -> columns.get(read.column()));
    }

    private static int readyKind(Column column) {
        return switch (Bounds.restricts(column.type())
                ? SqlType.ANY
                : column.type().kind()) {
            case INTEGER -> Value.INTEGER;
            case REAL -> Value.REAL;
            case TEXT -> Value.TEXT;
            case BOOLEAN -> Value.BOOLEAN;
            case BLOB -> Value.BLOB;
            default -> -1;
        };
    }

    /** Converts one column of the new row, or its rowid, to its type. */
    void convert(int column) {
        if (context.database.countsSeconds() && column < columns.length) {
            Value value = row.register(column);
            if (value.kind() == Value.INTEGER) {
                value.set(EpochSeconds.toMillis(value, columns[column].type().kind(), converted[column]));
            }
        }
        convert(column, context.database.zone());
    }

    private void convert(int column, ZoneId zone) {
        Value value = row.register(column);
        if (value.isNull() || (column < columns.length && value.kind() == readyKinds[column])) {
            value.unmark();
            return;
        }
        DataType type = column < columns.length ? columns[column].type() : DataType.INTEGER;
        Value meant = type.kind() == SqlType.JSON
                ? Json.asText(value, converted[column])
                : TimeArithmetic.forColumn(value, type.kind(), zone, converted[column]);
        if (meant != value) {
            value.copyFrom(meant);
        }
        Value stored = Conversions.store(value.unmark(), type, zone, converted[column]);
        if (stored == null || (type.kind() == SqlType.JSON && !Json.isValid(stored))) {
            String why = stored != null
                    ? ": malformed JSON"
                    : type.kind() == SqlType.VECTOR ? ": it needs " + type.precision() + " finite numbers" : "";
            throw new EngineException(
                    Conversions.failure(value, type),
                    "cannot store " + value + " in " + type + " column " + name(column) + why);
        }
        value.set(stored);
    }

    void generate() {
        for (int i = 0; i < generators.length; i++) {
            row.register(generated.get(i).column()).copyFrom(generators[i].get());
            convert(generated.get(i).column(), ZoneOffset.UTC);
        }
    }

    /** Applies NOT NULL and CHECK. False means that the row is to be skipped. */
    boolean accept(@Nullable OnConflict override) {
        if (narrowKey >= 0) {
            convert(narrowKey);
        }
        for (int column : required) {
            if (row.register(column).isNull() && !repair(column, override)) {
                return false;
            }
        }
        for (int i = 0; i < conditions.length; i++) {
            Value holds = conditions[i].get();
            if (!holds.isNull() && !holds.isTrue()) {
                return refuse(
                        override,
                        ErrorKind.CHECK,
                        "CHECK constraint failed: " + checks.get(i).label());
            }
        }
        return true;
    }

    private boolean repair(int column, @Nullable OnConflict override) {
        OnConflict how = override != null ? override : columns[column].notNull();
        if (how == OnConflict.REPLACE
                && !row.register(column).copyFrom(defaults[column].get()).isNull()) {
            convert(column);
            generate();
            return true;
        }
        return refuse(how, ErrorKind.NOT_NULL, "NOT NULL constraint failed: " + name(column));
    }

    private boolean refuse(@Nullable OnConflict how, ErrorKind kind, String message) {
        if (how == OnConflict.IGNORE) {
            return false;
        }
        throw new ConstraintViolation(how == null || how == OnConflict.REPLACE ? OnConflict.ABORT : how, kind, message);
    }

    private String name(int column) {
        return table.name() + "." + (column < columns.length ? columns[column].name() : "rowid");
    }
}
