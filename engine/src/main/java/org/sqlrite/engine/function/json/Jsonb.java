package org.sqlrite.engine.function.json;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/**
 * SQLite's binary JSON. An element is a header and a payload; a container's payload is its elements, an object's with a
 * label before each.
 *
 * <pre>
 * header   size u4, type u4 | for a size of 12, 13, 14 or 15, the real one in 1, 2, 4 or 8 big-endian bytes
 * type     0 null, 1 true, 2 false, 3 integer, 5 real, 7 text, 8 text with escapes, 10 raw text, 11 array, 12 object;
 *          4, 6 and 9 are 3, 5 and 8 in JSON5's spelling. Numbers are their digits.
 * </pre>
 */
final class Jsonb {
    private static final List<String> TYPES = List.of(
            "null", "true", "false", "integer", "integer", "real", "real", "text", "text", "text", "text", "array",
            "object");
    private static final int FALSE = 2;
    private static final int TEXT = 7;
    private static final int ESCAPED = 8;
    private static final int RAW = 10;
    private static final int OBJECT = 12;
    private static final int ONE_BYTE_SIZE = 12;

    private final byte[] bytes;
    private int at;

    private Jsonb(byte[] bytes) {
        this.bytes = bytes;
    }

    /** The document in a blob, or null if the value is no well-formed JSONB. */
    static @Nullable JsonNode read(Value value) {
        if (value.kind() != Value.BLOB) {
            return null;
        }
        Jsonb reader = new Jsonb(value.asBlob());
        JsonNode root = reader.element(reader.bytes.length, 1);
        return reader.at == reader.bytes.length ? root : null;
    }

    private @Nullable JsonNode element(int limit, int depth) {
        if (at >= limit) {
            return null;
        }
        int type = bytes[at] & 0xF;
        long size = (bytes[at++] & 0xFF) >>> 4;
        if (size >= ONE_BYTE_SIZE) {
            int width = 1 << (size - ONE_BYTE_SIZE);
            for (size = 0; width > 0 && at < limit; width--) {
                size = size << Byte.SIZE | (bytes[at++] & 0xFF);
            }
            size = width > 0 ? -1 : size;
        }
        if (type > OBJECT || size < 0 || size > limit - at || (type <= FALSE && size > 0)) {
            return null;
        }
        int end = at + (int) size;
        if (type > RAW) {
            return container(type == OBJECT, end, depth);
        }
        String payload = new String(bytes, at, end - at, StandardCharsets.UTF_8);
        at = end;
        if (type <= FALSE) {
            return new JsonNode.Atom(TYPES.get(type), TYPES.get(type));
        } else if (type == TEXT || type == RAW) {
            return JsonNode.string(payload);
        }
        JsonNode atom = new JsonReader(type < TEXT ? payload : quoted(payload)).read();
        return atom != null && (type > TEXT || atom.type().matches("integer|real")) ? atom : null;
    }

    /** What was between single quotes in JSON5 may have bare double ones. */
    private static String quoted(String escaped) {
        StringBuilder json = new StringBuilder("\"");
        boolean afterBackslash = false;
        for (int i = 0; i < escaped.length(); i++) {
            char next = escaped.charAt(i);
            json.append(next == '"' && !afterBackslash ? "\\" : "").append(next);
            afterBackslash = next == '\\' && !afterBackslash;
        }
        return json.append('"').toString();
    }

    private @Nullable JsonNode container(boolean object, int end, int depth) {
        Limits.check("the nesting of JSON", depth, Limits.JSON_DEPTH);
        JsonNode.Container container = new JsonNode.Container(object);
        while (at < end) {
            if (object) {
                if (!(element(end, depth + 1) instanceof JsonNode.Atom label)
                        || !label.type().equals("text")) {
                    return null;
                }
                container.labels().add(label);
            }
            JsonNode child = element(end, depth + 1);
            if (child == null) {
                return null;
            }
            container.children().add(child);
        }
        return container;
    }

    /** If a JSON function has set the register to a document's text, makes that a blob. */
    static void convert(Value result) {
        if (result.isJson()) {
            ByteBuilder blob = new ByteBuilder();
            write(Json.parse(result), blob);
            Limits.check("the length of a value", blob.length(), Limits.VALUE_BYTES);
            result.setBytes(Value.BLOB, blob.array(), 0, blob.length());
        }
    }

    private static void write(JsonNode node, ByteBuilder out) {
        int type = TYPES.indexOf(node.type());
        ByteBuilder payload = new ByteBuilder();
        if (node instanceof JsonNode.Container container) {
            for (int i = 0; i < container.children().size(); i++) {
                if (container.object()) {
                    write(container.labels().get(i), payload);
                }
                write(container.children().get(i), payload);
            }
        } else if (type > FALSE) {
            String json = ((JsonNode.Atom) node).json();
            byte[] text = (type == TEXT ? json.substring(1, json.length() - 1) : json).getBytes(StandardCharsets.UTF_8);
            payload.put(text, 0, text.length);
            type = json.indexOf('\\') >= 0 ? ESCAPED : type;
        }
        int size = payload.length();
        int width = size < ONE_BYTE_SIZE ? 0 : size <= 0xFF ? 1 : size <= 0xFFFF ? 2 : 4;
        out.put((width == 0 ? size : ONE_BYTE_SIZE + width / 2) << 4 | type);
        for (int i = width - 1; i >= 0; i--) {
            out.put(size >>> (Byte.SIZE * i));
        }
        out.put(payload.array(), 0, size);
    }
}
