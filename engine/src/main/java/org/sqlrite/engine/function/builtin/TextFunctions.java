package org.sqlrite.engine.function.builtin;

import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.function.Utf8;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** Functions that measure, cut, search and join text. An instance holds the buffers of one call site. */
final class TextFunctions {
    private static final ResultType SLICE =
            arguments -> switch (arguments.get(0).kind()) {
                case ANY, UNRECOGNISED -> DataType.ANY;
                case BLOB -> DataType.of(SqlType.BLOB);
                default -> DataType.TEXT;
            };

    private final Utf8 text = new Utf8();
    private final Utf8 other = new Utf8();
    private final Utf8 replacement = new Utf8();
    private final TextBuilder builder = new TextBuilder();

    /** The bytes that trim and replace may have compared since they last looked whether to stop. */
    private int compared;

    private TextFunctions() {}

    static void register(FunctionRegistry registry) {
        new Family(registry, name -> new TextFunctions().body(name))
                .strict("length char_length character_length octet_length bit_length", 1, 1, Family.INTEGER)
                .strict("unicode ascii", 1, 1, Family.INTEGER)
                .strict("instr position", 2, 2, Family.INTEGER)
                .strict("locate", 2, 3, Family.INTEGER)
                .strict("lower upper lcase ucase reverse space", 1, 1, Family.TEXT)
                .strict("trim ltrim rtrim", 1, 2, Family.TEXT)
                .strict("substr substring", 2, 3, SLICE)
                .strict("left right repeat", 2, 2, Family.TEXT)
                .strict("lpad rpad", 2, 3, Family.TEXT)
                .strict("insert", 4, 4, Family.TEXT)
                .lenient("replace", 3, 3, Family.TEXT)
                .lenient("concat", 1, SqlFunction.MANY, Family.TEXT)
                .lenient("concat_ws", 2, SqlFunction.MANY, Family.TEXT);
    }

    private ScalarFunction.Body body(String name) {
        return switch (name) {
            case "length", "char_length", "character_length" -> (context, in, out) -> out.setLong(length(in[0]));
            case "octet_length" -> (context, in, out) -> out.setLong(octets(in[0]));
            case "bit_length" -> (context, in, out) -> out.setLong(Byte.SIZE * octets(in[0]));
            case "unicode", "ascii" ->
                (context, in, out) -> {
                    if (text.of(in[0]).size() > 0 && text.bytes[text.start] != 0) {
                        out.setLong(text.codePoint(text.start));
                    }
                };
            case "instr" -> (context, in, out) -> out.setLong(find(context, in[0], in[1], 1));
            case "position", "locate" ->
                (context, in, out) -> out.setLong(find(context, in[1], in[0], in.length > 2 ? in[2].asLong() : 1));
            case "lower", "lcase" -> (context, in, out) -> changeCase(in[0], 'A', out);
            case "upper", "ucase" -> (context, in, out) -> changeCase(in[0], 'a', out);
            case "reverse" ->
                (context, in, out) ->
                        out.setText(new StringBuilder(in[0].asText()).reverse().toString());
            case "space" ->
                (context, in, out) ->
                        builder.clear().repeat(" ", in[0].asLong()).into(out);
            case "repeat" ->
                (context, in, out) ->
                        builder.clear().repeat(in[0].asText(), in[1].asLong()).into(out);
            case "trim" -> (context, in, out) -> trim(context, in, true, true, out);
            case "ltrim" -> (context, in, out) -> trim(context, in, true, false, out);
            case "rtrim" -> (context, in, out) -> trim(context, in, false, true, out);
            case "substr", "substring" -> (context, in, out) -> substring(in, out);
            case "left" ->
                (context, in, out) -> slice(text.of(in[0]).start, text.skip(text.start, in[1].asLong()), out);
            case "right" -> (context, in, out) -> right(in, out);
            case "lpad" -> (context, in, out) -> pad(in, true, out);
            case "rpad" -> (context, in, out) -> pad(in, false, out);
            case "insert" -> (context, in, out) -> insert(in, out);
            case "replace" -> (context, in, out) -> replace(context, in, out);
            case "concat" -> (context, in, out) -> join(in, 0, out);
            case "concat_ws" -> (context, in, out) -> join(in, 1, out);
            default -> throw Family.noBody(name);
        };
    }

    private long length(Value value) {
        if (value.kind() == Value.BLOB) {
            return octets(value);
        }
        return text.of(value).toNul().characters(text.end);
    }

    private long octets(Value value) {
        return value.kind() == Value.VECTOR
                ? (long) Float.BYTES * value.asVector().length
                : text.of(value).size();
    }

    private long find(CallContext context, Value haystack, Value needle, long from) {
        text.of(haystack);
        other.of(needle);
        boolean binary = haystack.kind() == Value.BLOB && needle.kind() == Value.BLOB;
        long skipped = Math.max(from, 1) - 1;
        int at = text.find(
                other,
                binary ? text.start + (int) Math.min(skipped, text.size()) : text.skip(text.start, skipped),
                context);
        return at < 0 ? 0 : 1 + (binary ? at - text.start : text.characters(at));
    }

    private void changeCase(Value value, char firstLetter, Value out) {
        byte[] bytes = builder.clear().append(value).into(out).bytes();
        for (int i = 0; i < builder.length(); i++) {
            if (bytes[i] >= firstLetter && bytes[i] < firstLetter + 26) {
                bytes[i] ^= 0x20;
            }
        }
    }

    private void trim(CallContext context, Value[] in, boolean left, boolean right, Value out) {
        text.of(in[0]);
        boolean spaces = in.length == 1;
        if (!spaces) {
            other.of(in[1]).toNul();
        }
        int size;
        while (left && (size = trimmable(context, spaces, true)) > 0) {
            text.start += size;
        }
        while (right && (size = trimmable(context, spaces, false)) > 0) {
            text.end -= size;
        }
        slice(text.start, text.end, out);
    }

    /** The size of the character at one end of the text if it is to be trimmed, else 0. */
    private int trimmable(CallContext context, boolean spaces, boolean front) {
        if (spaces) {
            return text.size() > 0 && text.bytes[front ? text.start : text.end - 1] == ' ' ? 1 : 0;
        }
        checkAfter(other.size(), context);
        for (int at = other.start; at < other.end; at = other.next(at)) {
            int size = other.next(at) - at;
            if (text.holds(front ? text.start : text.end - size, other, at, at + size)) {
                return size;
            }
        }
        return 0;
    }

    private void checkAfter(int bytes, CallContext context) {
        compared += bytes;
        if (compared > Utf8.BYTES_BETWEEN_CHECKS) {
            compared = 0;
            context.checkCancelled();
        }
    }

    /** Positions count from 1, or back from the end; a negative length takes what lies before the position. */
    private void substring(Value[] in, Value out) {
        boolean binary = in[0].kind() == Value.BLOB;
        text.of(in[0]);
        if (!binary) {
            text.toNul();
        }
        long position = bounded(in[1].asLong());
        long from = position - 1;
        if (position < 0) {
            from = position + (binary ? text.size() : text.characters(text.end));
        }
        long to = in.length > 2 ? from + bounded(in[2].asLong()) : Integer.MAX_VALUE;
        long first = Math.max(0, Math.min(from, to));
        long last = Math.max(0, Math.max(from, to));
        if (binary) {
            int start = (int) Math.min(first, text.size());
            out.setBytes(Value.BLOB, text.bytes, text.start + start, (int) Math.min(last, text.size()) - start);
        } else {
            int start = text.skip(text.start, first);
            slice(start, text.skip(start, last - first), out);
        }
    }

    /** Keeps sums of two positions from overflowing. */
    private static long bounded(long position) {
        return Math.max(Long.MIN_VALUE / 4, Math.min(position, Long.MAX_VALUE / 4));
    }

    private void right(Value[] in, Value out) {
        long dropped = text.of(in[0]).characters(text.end) - Math.max(0, in[1].asLong());
        slice(text.skip(text.start, dropped), text.end, out);
    }

    private void slice(int start, int end, Value out) {
        out.setBytes(Value.TEXT, text.bytes, start, end - start);
    }

    private void pad(Value[] in, boolean left, Value out) {
        long width = Math.max(0, in[1].asLong());
        long missing = width - text.of(in[0]).characters(text.end);
        String fill = in.length > 2 ? in[2].asText() : " ";
        if (missing <= 0 || fill.isEmpty()) {
            slice(text.start, text.skip(text.start, width), out);
            return;
        }
        TextBuilder.checkSize(width);
        int unit = fill.codePointCount(0, fill.length());
        builder.clear().append(text.bytes, text.start, left ? text.start : text.end);
        builder.repeat(fill, missing / unit)
                .append(fill.substring(0, fill.offsetByCodePoints(0, (int) (missing % unit))));
        builder.append(text.bytes, text.start, left ? text.end : text.start).into(out);
    }

    private void insert(Value[] in, Value out) {
        int start = text.of(in[0]).skip(text.start, Math.max(in[1].asLong(), 1) - 1);
        builder.clear().append(text.bytes, text.start, start).append(in[3]);
        builder.append(text.bytes, text.skip(start, in[2].asLong()), text.end).into(out);
    }

    private void replace(CallContext context, Value[] in, Value out) {
        if (in[0].isNull() || in[1].isNull()) {
            return;
        }
        int from = text.of(in[0]).start;
        if (other.of(in[1]).size() == 0 || other.bytes[other.start] == 0) {
            slice(from, text.end, out);
        } else if (!in[2].isNull()) {
            long size = text.size();
            long growth = replacement.of(in[2]).size() - other.size();
            for (int at = growth > 0 ? text.find(other, from, context) : -1;
                    at >= 0;
                    at = text.find(other, at + other.size(), context)) {
                size += growth;
                checkAfter(other.size(), context);
            }
            TextBuilder.checkSize(size);
            builder.clear();
            for (int at = text.find(other, from, context); at >= 0; at = text.find(other, from, context)) {
                builder.append(text.bytes, from, at).append(replacement.bytes, replacement.start, replacement.end);
                from = at + other.size();
                checkAfter(other.size(), context);
            }
            builder.append(text.bytes, from, text.end).into(out);
        }
    }

    /** Joins the arguments from {@code first} on, with the one before them, if any, as the separator. */
    private void join(Value[] in, int first, Value out) {
        if (first > 0 && in[0].isNull()) {
            return;
        }
        builder.clear();
        boolean separate = false;
        for (int i = first; i < in.length; i++) {
            if (!in[i].isNull()) {
                if (separate) {
                    builder.append(in[0]);
                }
                builder.append(in[i]);
                separate = first > 0;
            }
        }
        builder.into(out);
    }
}
