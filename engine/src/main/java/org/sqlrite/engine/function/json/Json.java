package org.sqlrite.engine.function.json;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.Value;

/** Converts between SQL values and JSON. */
public final class Json {
    private Json() {}

    /** Whether the value's text is JSON by RFC 8259, as a JSON column demands. NULL and blobs are not. */
    public static boolean isValid(Value value) {
        JsonReader reader = new JsonReader(value.asText());
        return value.kind() != Value.BLOB && reader.read() != null && reader.isStandard();
    }

    /** The text of a JSONB blob, which is how a JSON column holds it. Any other value is returned as it is. */
    public static Value asText(Value value, Value out) {
        JsonNode document = Jsonb.read(value);
        return document == null ? value : toText(document, null, out);
    }

    /** The value as a document: JSONB is decoded, and anything else is parsed as text. */
    static JsonNode parse(Value value) {
        JsonNode root = Jsonb.read(value);
        root = root != null ? root : new JsonReader(value.asText()).read();
        if (root == null) {
            throw Family.badArgument("malformed JSON: " + value);
        }
        return root;
    }

    /** The value as a part of a document: text is a string, unless a JSON function made it. */
    static JsonNode embed(Value value) {
        return switch (value.kind()) {
            case Value.NULL -> JsonNode.NULL;
            case Value.INTEGER, Value.BOOLEAN -> new JsonNode.Atom("integer", value.asText());
            case Value.REAL, Value.DECIMAL -> new JsonNode.Atom("real", Numbers.literal(value));
            case Value.TEXT -> value.isJson() ? parse(value) : JsonNode.string(value.asText());
            case Value.VECTOR -> parse(value);
            default -> {
                JsonNode document = Jsonb.read(value);
                if (document == null) {
                    throw Family.badArgument("JSON cannot hold BLOB values");
                }
                yield document;
            }
        };
    }

    /** Writes what {@link #embed} would give. */
    public static void append(Value value, TextBuilder text) {
        if (value.isJson()) {
            text.append(value);
        } else {
            write(embed(value), null, 0, text);
        }
    }

    /** Sets the register to the node's JSON text. */
    static Value toText(JsonNode node, Value out) {
        return toText(node, null, out).markJson();
    }

    /** With an indent, each child is on a line of its own. */
    static Value toText(JsonNode node, @Nullable String indent, Value out) {
        TextBuilder text = new TextBuilder();
        write(node, indent, 0, text);
        return text.into(out);
    }

    /** Sets the register to the SQL value of an atom, or the JSON text of a container. */
    static Value toSql(JsonNode node, Value out) {
        if (!(node instanceof JsonNode.Atom atom)) {
            return toText(node, out);
        }
        return switch (atom.type()) {
            case "null" -> out.setNull();
            case "true" -> out.setLong(1);
            case "false" -> out.setLong(0);
            case "text" -> out.setText(atom.text());
            default -> Numbers.numeric(out.setText(atom.json()), out);
        };
    }

    private static void write(JsonNode node, @Nullable String indent, int depth, TextBuilder text) {
        if (!(node instanceof JsonNode.Container container)) {
            text.append(((JsonNode.Atom) node).json());
            return;
        }
        Limits.check("the nesting of JSON", depth + 1, Limits.JSON_DEPTH);
        text.appendByte(container.object() ? '{' : '[');
        for (int i = 0; i < container.children().size(); i++) {
            if (i > 0) {
                text.appendByte(',');
            }
            if (indent != null) {
                text.appendByte('\n').repeat(indent, depth + 1);
            }
            if (container.object()) {
                text.append(container.labels().get(i).json()).append(indent == null ? ":" : ": ");
            }
            write(container.children().get(i), indent, depth + 1, text);
        }
        if (indent != null && !container.children().isEmpty()) {
            text.appendByte('\n').repeat(indent, depth);
        }
        text.appendByte(container.object() ? '}' : ']');
    }
}
