package org.sqlrite.engine.function.json;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.sqlrite.engine.function.TextBuilder;

/** A parsed JSON value. Numbers and strings keep their spelling, as in SQLite, so an edit changes nothing else. */
public sealed interface JsonNode {
    Atom NULL = new Atom("null", "null");

    /** The name that {@code json_type} gives. */
    String type();

    /** A value that is no container; {@code json} is its RFC 8259 text. */
    record Atom(String type, String json) implements JsonNode {
        /** The characters of a string. */
        String text() {
            int end = json.length() - 1;
            if (json.indexOf('\\') < 0) {
                return json.substring(1, end);
            }
            return unescape(json.substring(1, end));
        }
    }

    /** An array, which has no labels, or an object, which has one for each child and may repeat them. */
    record Container(boolean object, List<Atom> labels, List<JsonNode> children) implements JsonNode {
        Container(boolean object) {
            this(object, new ArrayList<>(), new ArrayList<>());
        }

        @Override
        public String type() {
            return object ? "object" : "array";
        }

        /** The index of the first child with that label, or -1. */
        int indexOf(String label) {
            for (int i = 0; i < labels.size(); i++) {
                if (labels.get(i).text().equals(label)) {
                    return i;
                }
            }
            return -1;
        }

        void put(Atom label, JsonNode child) {
            labels.add(label);
            children.add(child);
        }

        void remove(int index) {
            children.remove(index);
            if (object) {
                labels.remove(index);
            }
        }
    }

    static Atom string(String text) {
        StringBuilder json = new StringBuilder(text.length() + 2).append('"');
        for (int i = 0; i < text.length(); i++) {
            escape(text.charAt(i), json);
            TextBuilder.checkSize(json.length());
        }
        return new Atom("text", json.append('"').toString());
    }

    static void escape(char c, StringBuilder json) {
        if (c >= ' ' && c != '"' && c != '\\') {
            json.append(c);
            return;
        }
        int known = "\"\\\b\f\n\r\t".indexOf(c);
        json.append('\\');
        if (known >= 0) {
            json.append("\"\\bfnrt".charAt(known));
        } else {
            json.append('u').append(HexFormat.of().toHexDigits(c));
        }
    }

    /** Decodes the inside of a valid string. */
    private static String unescape(String escaped) {
        StringBuilder text = new StringBuilder(escaped.length());
        int at = 0;
        while (at < escaped.length()) {
            char c = escaped.charAt(at++);
            if (c == '\\') {
                c = escaped.charAt(at++);
                if (c == 'u') {
                    c = (char) HexFormat.fromHexDigits(escaped, at, at + 4);
                    at += 4;
                } else if ("bfnrt".indexOf(c) >= 0) {
                    c = "\b\f\n\r\t".charAt("bfnrt".indexOf(c));
                }
            }
            text.append(c);
        }
        return text.toString();
    }
}
