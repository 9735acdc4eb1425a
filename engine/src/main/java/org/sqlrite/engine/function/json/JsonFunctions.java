package org.sqlrite.engine.function.json;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.value.Value;

/** The scalar JSON functions. A call site keeps the paths it last parsed. */
public final class JsonFunctions {
    private static final int STRICT = 1;
    private static final int JSON5 = 2;
    private static final int BINARY = 4 | 8;
    private static final int ALL_FLAGS = 15;

    private final Map<Integer, JsonPath> paths = new HashMap<>();
    private final TextBuilder text = new TextBuilder();

    private JsonFunctions() {}

    public static void register(FunctionRegistry registry) {
        new Family(registry, JsonFunctions::newBody)
                .strict("json", 1, 1, Family.TEXT)
                .strict("json_extract", 1, SqlFunction.MANY, Family.ANY)
                .strict("->", 2, 2, Family.TEXT)
                .strict("->>", 2, 2, Family.ANY)
                .strict("json_type json_object_keys", 1, 2, Family.TEXT)
                .strict("json_array_length json_valid", 1, 2, Family.INTEGER)
                .strict("json_error_position", 1, 1, Family.INTEGER)
                .strict("json_patch", 2, 2, Family.TEXT)
                .strict("json_remove", 1, SqlFunction.MANY, Family.TEXT)
                .lenient("json_set json_insert json_replace json_array_insert", 1, SqlFunction.MANY, Family.TEXT)
                .lenient("json_array json_object", 0, SqlFunction.MANY, Family.TEXT)
                .lenient("json_quote", 1, 1, Family.TEXT)
                .lenient("json_pretty", 1, 2, Family.TEXT);
        JsonbFunctions.register(registry);
    }

    static ScalarFunction.Body newBody(String name) {
        return new JsonFunctions().body(name);
    }

    private ScalarFunction.Body body(String name) {
        return switch (name) {
            case "json" -> (context, in, out) -> Json.toText(Json.parse(in[0]), out);
            case "json_quote" -> (context, in, out) -> Json.toText(Json.embed(in[0]), out);
            case "json_pretty" ->
                (context, in, out) -> {
                    if (!in[0].isNull()) {
                        Json.toText(Json.parse(in[0]), in.length > 1 && !in[1].isNull() ? in[1].asText() : "    ", out);
                    }
                };
            case "json_extract" -> {
                ScalarFunction.Body one = atPath(Json::toSql);
                yield (context, in, out) -> {
                    if (in.length > 2) {
                        extractMany(in, out);
                    } else {
                        one.call(context, in, out);
                    }
                };
            }
            case "->" -> (context, in, out) -> arrow(in, true, out);
            case "->>" -> (context, in, out) -> arrow(in, false, out);
            case "json_type" -> atPath((node, out) -> out.setText(node.type()));
            case "json_array_length" ->
                atPath((node, out) -> out.setLong(
                        node instanceof JsonNode.Container array && !array.object()
                                ? array.children().size()
                                : 0));
            case "json_object_keys" -> atPath(JsonFunctions::keys);
            case "json_valid" -> (context, in, out) -> valid(in, out);
            case "json_error_position" ->
                (context, in, out) -> {
                    JsonReader reader = new JsonReader(in[0].asText());
                    out.setLong(Jsonb.read(in[0]) == null && reader.read() == null ? reader.errorPosition() : 0);
                };
            case "json_patch" ->
                (context, in, out) -> Json.toText(patch(context, Json.parse(in[0]), Json.parse(in[1])), out);
            case "json_array" -> (context, in, out) -> build(in, false, out);
            case "json_object" -> (context, in, out) -> build(in, true, out);
            default -> {
                JsonPath.Edit edit =
                        JsonPath.Edit.valueOf(name.substring("json_".length()).toUpperCase(Locale.ROOT));
                yield (context, in, out) -> edit(name, edit, in, out);
            }
        };
    }

    private JsonPath path(int argument, String spelling) {
        JsonPath path = paths.get(argument);
        if (path == null || !path.text().equals(spelling)) {
            path = new JsonPath(spelling);
            paths.put(argument, path);
        }
        return path;
    }

    /** A function of a document and an optional path, which is NULL if nothing is there. */
    private ScalarFunction.Body atPath(BiConsumer<JsonNode, Value> result) {
        return (context, in, out) -> {
            JsonNode root = Json.parse(in[0]);
            JsonNode node = in.length == 1 ? root : path(1, in[1].asText()).find(root);
            if (node != null) {
                result.accept(node, out);
            }
        };
    }

    private void extractMany(Value[] in, Value out) {
        JsonNode root = Json.parse(in[0]);
        JsonNode.Container found = new JsonNode.Container(false);
        for (int i = 1; i < in.length; i++) {
            found.children()
                    .add(Objects.requireNonNullElse(path(i, in[i].asText()).find(root), JsonNode.NULL));
        }
        Json.toText(found, out);
    }

    private void arrow(Value[] in, boolean asJson, Value out) {
        JsonNode root = Json.parse(in[0]);
        JsonNode node = path(1, JsonPath.expand(in[1])).find(root);
        if (node == null) {
            return;
        }
        if (asJson) {
            Json.toText(node, out);
        } else if (node instanceof JsonNode.Container) {
            // Plain text, which another JSON function would embed as a string.
            Json.toText(node, null, out);
        } else {
            Json.toSql(node, out);
        }
    }

    private static void keys(JsonNode node, Value out) {
        if (!(node instanceof JsonNode.Container container) || !container.object()) {
            throw Family.badArgument("json_object_keys() needs an object, not " + node.type());
        }
        Json.toText(new JsonNode.Container(false, List.of(), List.copyOf(container.labels())), out);
    }

    private static void valid(Value[] in, Value out) {
        long flags = in.length > 1 ? in[1].asLong() : STRICT;
        if (flags < 1 || flags > ALL_FLAGS) {
            throw Family.badArgument("FLAGS parameter to json_valid() must be between 1 and 15");
        }
        JsonReader reader = new JsonReader(in[0].asText());
        boolean valid =
                reader.read() != null && ((flags & JSON5) != 0 || ((flags & STRICT) != 0 && reader.isStandard()));
        out.setLong(valid || ((flags & BINARY) != 0 && Jsonb.read(in[0]) != null) ? 1 : 0);
    }

    private void build(Value[] in, boolean object, Value out) {
        if (object && in.length % 2 != 0) {
            throw Family.badArgument("json_object() requires an even number of arguments");
        }
        text.clear().appendByte(object ? '{' : '[');
        for (int i = 0; i < in.length; i++) {
            if (i > 0) {
                text.appendByte(object && i % 2 == 1 ? ':' : ',');
            }
            if (!object || i % 2 == 1) {
                Json.append(in[i], text);
            } else if (in[i].kind() == Value.TEXT) {
                text.append(JsonNode.string(in[i].asText()).json());
            } else {
                throw Family.badArgument("json_object() labels must be TEXT");
            }
        }
        text.appendByte(object ? '}' : ']').into(out).markJson();
    }

    private void edit(String name, JsonPath.Edit edit, Value[] in, Value out) {
        int stride = edit == JsonPath.Edit.REMOVE ? 1 : 2;
        if ((in.length - 1) % stride != 0) {
            throw Family.badArgument(name + "() needs an odd number of arguments");
        }
        JsonNode root = in[0].isNull() ? null : Json.parse(in[0]);
        for (int i = 1; i < in.length && root != null; i += stride) {
            if (!in[i].isNull()) {
                root = path(i, in[i].asText()).edit(root, edit, stride == 1 ? JsonNode.NULL : Json.embed(in[i + 1]));
            }
        }
        if (root != null) {
            Json.toText(root, out);
        }
    }

    /** The merge of RFC 7396. */
    private static JsonNode patch(CallContext context, JsonNode target, JsonNode patch) {
        if (!(patch instanceof JsonNode.Container changes) || !changes.object()) {
            return patch;
        }
        JsonNode.Container merged =
                target instanceof JsonNode.Container old && old.object() ? old : new JsonNode.Container(true);
        for (int i = 0; i < changes.children().size(); i++) {
            // Each label is looked for among all the others.
            context.checkCancelled();
            JsonNode.Atom label = changes.labels().get(i);
            JsonNode change = changes.children().get(i);
            int index = merged.indexOf(label.text());
            if (change.equals(JsonNode.NULL)) {
                if (index >= 0) {
                    merged.remove(index);
                }
            } else if (index >= 0) {
                merged.children().set(index, patch(context, merged.children().get(index), change));
            } else {
                merged.put(label, patch(context, JsonNode.NULL, change));
            }
        }
        return merged;
    }
}
