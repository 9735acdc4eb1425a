package org.sqlrite.engine.function.json;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** The rows of {@code json_each}, a container's children, and of {@code json_tree}, a node and all below it. */
public final class JsonRows implements TableFunction.Rows {
    private static final int KEY = 0;
    private static final int VALUE = 1;
    private static final int TYPE = 2;
    private static final int ATOM = 3;
    private static final int ID = 4;
    private static final int PARENT = 5;
    private static final int FULL_KEY = 6;
    private static final int PATH = 7;

    /** A container whose children are being listed. */
    private static final class Level {
        final JsonNode.Container container;
        final String path;
        final long id;
        int next;

        Level(JsonNode.Container container, String path, long id) {
            this.container = container;
            this.path = path;
            this.id = id;
        }
    }

    private final boolean recursive;
    private final boolean binary;
    private final Deque<Level> levels = new ArrayDeque<>();
    private final Value topKey = new Value();
    private @Nullable JsonNode top;
    private String topPath = "$";
    private String aboveTop = "$";
    private long rows;

    private JsonRows(boolean recursive, boolean binary) {
        this.binary = binary;
        this.recursive = recursive;
    }

    public static void register(FunctionRegistry registry) {
        List<TableFunction.Output> columns = List.of(
                new TableFunction.Output("key", DataType.ANY),
                new TableFunction.Output("value", DataType.ANY),
                new TableFunction.Output("type", DataType.TEXT),
                new TableFunction.Output("atom", DataType.ANY),
                new TableFunction.Output("id", DataType.INTEGER),
                new TableFunction.Output("parent", DataType.INTEGER),
                new TableFunction.Output("fullkey", DataType.TEXT),
                new TableFunction.Output("path", DataType.TEXT));
        for (String name : List.of("json_each", "json_tree", "jsonb_each", "jsonb_tree")) {
            registry.add(new TableFunction(
                    name,
                    1,
                    List.of("json", "root"),
                    columns,
                    () -> new JsonRows(name.endsWith("tree"), name.startsWith("jsonb"))));
        }
    }

    @Override
    public void open(CallContext context, Value[] arguments) {
        levels.clear();
        top = null;
        rows = 0;
        if (Family.anyNull(arguments)) {
            return;
        }
        JsonNode root = Json.parse(arguments[0]);
        JsonPath path = new JsonPath(arguments.length > 1 ? arguments[1].asText() : "$");
        top = path.find(root);
        topPath = path.text();
        aboveTop = recursive ? path.parent().text() : topPath;
        if (recursive) {
            path.key(root, topKey);
        } else if (top instanceof JsonNode.Container container) {
            levels.push(new Level(container, topPath, 0));
            top = null;
        }
    }

    @Override
    public long rowid(long position, Value[] row) {
        return position - 1;
    }

    @Override
    public boolean next(Value[] row) {
        row[PARENT].setNull();
        if (top != null) {
            row[KEY].set(topKey);
            describe(top, topPath, aboveTop, row);
            top = null;
            return true;
        }
        for (Level level = levels.peek(); level != null; level = levels.peek()) {
            JsonNode.Container container = level.container;
            int index = level.next++;
            if (index == container.children().size()) {
                levels.pop();
                continue;
            }
            String step;
            if (container.object()) {
                JsonNode.Atom label = container.labels().get(index);
                row[KEY].setText(label.text());
                step = "." + spelling(label.json());
            } else {
                row[KEY].setLong(index);
                step = "[" + index + "]";
            }
            if (recursive) {
                row[PARENT].setLong(level.id);
            }
            describe(container.children().get(index), level.path + step, level.path, row);
            return true;
        }
        return false;
    }

    /** A label keeps its quotes unless it is a letter followed by letters and digits. */
    private static String spelling(String quoted) {
        String bare = quoted.substring(1, quoted.length() - 1);
        return !bare.isEmpty() && bare.charAt(0) > '9' && bare.chars().allMatch(JsonReader::isAlphanumeric)
                ? bare
                : quoted;
    }

    private void describe(JsonNode node, String fullKey, String path, Value[] row) {
        Json.toSql(node, row[VALUE]);
        if (binary) {
            Jsonb.convert(row[VALUE]);
        }
        row[TYPE].setText(node.type());
        row[ATOM].set(row[VALUE]);
        row[ID].setLong(rows);
        row[FULL_KEY].setText(fullKey);
        row[PATH].setText(path);
        if (node instanceof JsonNode.Container container) {
            row[ATOM].setNull();
            if (recursive) {
                levels.push(new Level(container, fullKey, rows));
            }
        }
        rows++;
    }
}
