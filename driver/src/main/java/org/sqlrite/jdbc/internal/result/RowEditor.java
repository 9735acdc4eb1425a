package org.sqlrite.jdbc.internal.result;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Command;
import org.sqlrite.engine.Cursor;
import org.sqlrite.engine.Outcome;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SessionHandle;

/**
 * Writes the changes of an updatable result set back to its table, finding each row by a key that the result shows.
 *
 * <p>Rows that were updated or refreshed are kept here and shown in place of the result's own. A deleted row stays as
 * a hole. The SQL is made of quoted names and parameters only.
 */
public final class RowEditor {
    public static final String REQUIREMENT =
            "an updatable query selects plain columns of one table, among them its primary key, a NOT NULL unique key or the rowid";

    private final SessionHandle handle;
    private final Cancellation cancellation;
    private final String table;
    private final List<Field> fields;
    private final List<String> names;
    private final List<Integer> key;
    private final Map<Integer, Value> staged = new TreeMap<>();
    private final Map<Long, Value[]> replaced = new HashMap<>();
    private final Set<Long> updated = new HashSet<>();
    private final Set<Long> deleted = new HashSet<>();
    private boolean inserting;

    private RowEditor(
            SessionHandle handle, Cancellation cancellation, Table table, List<Field> fields, List<Integer> key) {
        this.handle = handle;
        this.cancellation = cancellation;
        this.table = TableIdentity.schemaOf(table) + "." + quoted(table.name());
        this.fields = fields;
        this.key = key;
        this.names = fields.stream()
                .map(field -> {
                    Column stored = ResultColumns.stored(requireNonNull(field.origin()));
                    return stored == null ? TableIdentity.rowidName(table) : quoted(stored.name());
                })
                .toList();
    }

    /** The editor for a query's result, or null if the query does not meet {@link #REQUIREMENT}. */
    public static @Nullable RowEditor of(
            SessionHandle handle, Command command, List<Field> fields, Cancellation cancellation) {
        if (!(command.parsed().statement() instanceof Query query)
                || !query.with().isEmpty()
                || !(query.body() instanceof Query.Select select)
                || !select.groupBy().isEmpty()
                || !(select.from() instanceof From.Named from)
                || !(handle.session.catalog().find(from.name()) instanceof Table table)
                || table.isCatalog()) {
            return null;
        }
        List<Integer> shown = new ArrayList<>();
        for (Field field : fields) {
            Field.Origin origin = field.origin();
            if (origin == null || !Catalog.isSame(origin.table(), table)) {
                return null;
            }
            shown.add(origin.column());
        }
        List<List<Integer>> keys =
                new ArrayList<>(List.of(List.of(table.columns().size())));
        TableIdentity.identifyingKeys(table).forEach(each -> keys.add(each.columns()));
        for (List<Integer> columns : keys) {
            if (shown.containsAll(columns)) {
                return new RowEditor(
                        handle,
                        cancellation,
                        table,
                        fields,
                        columns.stream().map(shown::indexOf).toList());
            }
        }
        return null;
    }

    private static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** What to show for a column, from 0, in place of the result's own value; null if nothing. */
    @Nullable
    Value override(long row, int column) throws SQLException {
        Value value = staged.get(column);
        if (value != null || inserting) {
            return value == null ? new Value() : value;
        }
        checkEditable(row);
        Value[] values = replaced.get(row);
        return values == null ? null : values[column];
    }

    void checkEditable(long row) throws SQLException {
        if (inserting || wasDeleted(row)) {
            throw Errors.cursorState(
                    inserting
                            ? "the result set is on the insert row; call moveToCurrentRow() first"
                            : "the current row was deleted");
        }
    }

    boolean isInserting() {
        return inserting;
    }

    boolean wasUpdated(long row) {
        return updated.contains(row);
    }

    boolean wasDeleted(long row) {
        return deleted.contains(row);
    }

    void setInserting(boolean wanted) {
        if (inserting || wanted) {
            staged.clear();
        }
        inserting = wanted;
    }

    void leaveRow(boolean mayReturn) {
        staged.clear();
        inserting = false;
        if (!mayReturn) {
            replaced.clear();
            updated.clear();
            deleted.clear();
        }
    }

    /** A value that does not convert is kept as it is, for the engine to refuse by name when the row is written. */
    void stage(int column, Value value) {
        Value converted = Conversions.store(value, fields.get(column).type(), handle.session.zone(), new Value());
        staged.put(column, converted == null ? value : converted);
    }

    void cancel() throws SQLException {
        checkEditable(0);
        staged.clear();
    }

    void insert() throws SQLException {
        if (!inserting) {
            throw Errors.cursorState("the result set is not on the insert row; call moveToInsertRow() first");
        }
        String values = staged.isEmpty()
                ? " DEFAULT VALUES"
                : " (" + list(staged.keySet(), "", ", ") + ") VALUES (?" + ", ?".repeat(staged.size() - 1) + ")";
        execute("INSERT INTO " + table + values, new ArrayList<>(staged.values()));
        staged.clear();
    }

    void update(long row, RowSource rows) throws SQLException {
        if (!staged.isEmpty()) {
            String sql = "UPDATE " + table + " SET " + list(staged.keySet(), " = ?", ", ") + where() + " RETURNING "
                    + String.join(", ", names);
            replace(row, execute(sql, withKey(staged.values(), row, rows)));
            updated.add(row);
        }
    }

    void refresh(long row, RowSource rows) throws SQLException {
        replace(
                row,
                execute(
                        "SELECT " + String.join(", ", names) + " FROM " + table + where(),
                        withKey(List.of(), row, rows)));
    }

    void delete(long row, RowSource rows) throws SQLException {
        if (execute("DELETE FROM " + table + where(), withKey(List.of(), row, rows))
                        .updateCount()
                == 0) {
            throw gone();
        }
        staged.clear();
        deleted.add(row);
    }

    private void replace(long row, Outcome outcome) throws SQLException {
        Cursor cursor = requireNonNull(outcome.rows());
        try {
            if (!cursor.next()) {
                throw gone();
            }
            Value[] values = new Value[names.size()];
            Arrays.setAll(values, column -> cursor.get(column).copy());
            replaced.put(row, values);
            staged.clear();
        } finally {
            cursor.close();
        }
    }

    private SQLException gone() {
        return Errors.cursorState("the current row is no longer in " + table);
    }

    private String where() {
        return " WHERE " + list(key, " = ?", " AND ");
    }

    private String list(Collection<Integer> columns, String suffix, String separator) {
        return columns.stream().map(column -> names.get(column) + suffix).collect(Collectors.joining(separator));
    }

    private List<Value> withKey(Collection<Value> before, long row, RowSource rows) {
        List<Value> parameters = new ArrayList<>(before);
        Value[] values = replaced.get(row);
        for (int column : key) {
            parameters.add(values == null ? rows.get(column).copy() : values[column]);
        }
        return parameters;
    }

    private Outcome execute(String sql, List<Value> parameters) {
        cancellation.resume();
        handle.running(cancellation);
        return handle.session.prepare(sql, null).execute(parameters.toArray(new Value[0]), cancellation);
    }
}
