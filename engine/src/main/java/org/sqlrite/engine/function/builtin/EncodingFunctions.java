package org.sqlrite.engine.function.builtin;

import java.util.HexFormat;
import java.util.stream.IntStream;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.function.Utf8;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.Value;

/** Functions that spell a value another way: as a literal, in hexadecimal, by code points or by sound. */
final class EncodingFunctions {
    private static final String HEX_DIGITS = "0123456789ABCDEF";
    /** The Soundex digit of each letter from A to Z. */
    private static final String SOUNDS = "01230120022455012623010202";

    private final Utf8 text = new Utf8();
    private final TextBuilder builder = new TextBuilder();

    private EncodingFunctions() {}

    static void register(FunctionRegistry registry) {
        new Family(registry, name -> new EncodingFunctions().body(name))
                .lenient("hex quote unistr_quote soundex", 1, 1, Family.TEXT)
                .strict("unhex", 1, 2, Family.BLOB)
                .strict("unistr", 1, 1, Family.TEXT)
                .strict("difference", 2, 2, Family.INTEGER)
                .lenient("char printf format", 0, SqlFunction.MANY, Family.TEXT);
    }

    private ScalarFunction.Body body(String name) {
        return switch (name) {
            case "hex" -> (context, in, out) -> hex(in[0], "", "", out);
            case "unhex" -> (context, in, out) -> unhex(in, out);
            case "quote" -> (context, in, out) -> quote(in[0], "%Q", out);
            case "unistr_quote" -> (context, in, out) -> quote(in[0], "%#Q", out);
            case "unistr" -> (context, in, out) -> unistr(Utf8.toNul(in[0].asText()), out);
            case "char" ->
                (context, in, out) -> {
                    builder.clear();
                    for (Value code : in) {
                        appendCodePoint(code.asLong());
                    }
                    builder.into(out);
                };
            case "soundex" -> (context, in, out) -> out.setText(soundex(in[0].asText()));
            case "difference" -> (context, in, out) -> out.setLong(agreement(in[0].asText(), in[1].asText()));
            case "printf", "format" ->
                (context, in, out) -> {
                    if (in.length > 0 && !in[0].isNull()) {
                        new Printf(in, builder.clear()).run();
                        builder.into(out);
                    }
                };
            default -> throw Family.noBody(name);
        };
    }

    private void hex(Value value, String before, String after, Value out) {
        TextBuilder.checkSize(2L * text.of(value).size());
        builder.clear().append(before);
        for (int i = text.start; i < text.end; i++) {
            builder.appendByte(HEX_DIGITS.charAt(text.bytes[i] >> 4 & 15))
                    .appendByte(HEX_DIGITS.charAt(text.bytes[i] & 15));
        }
        builder.append(after).into(out);
    }

    private void unhex(Value[] in, Value out) {
        String ignored = in.length > 1 ? in[1].asText() : "";
        builder.clear();
        int at = text.of(in[0]).toNul().start;
        while (at < text.end) {
            if (!HexFormat.isHexDigit(text.bytes[at])) {
                if (ignored.indexOf(text.codePoint(at)) < 0) {
                    return;
                }
                at = text.next(at);
            } else if (at + 1 < text.end && HexFormat.isHexDigit(text.bytes[at + 1])) {
                builder.appendByte(
                        HexFormat.fromHexDigit(text.bytes[at]) << 4 | HexFormat.fromHexDigit(text.bytes[at + 1]));
                at += 2;
            } else {
                return;
            }
        }
        builder.into(out, Value.BLOB);
    }

    private void quote(Value value, String textFormat, Value out) {
        switch (value.kind()) {
            case Value.NULL -> out.setText("NULL");
            case Value.BLOB -> hex(value, "X'", "'", out);
            case Value.TEXT -> {
                new Printf(new Value[] {Value.of(textFormat), value}, builder.clear()).run();
                builder.into(out);
            }
            default -> out.setText(Numbers.literal(value));
        }
    }

    private void unistr(String escaped, Value out) {
        builder.clear();
        int from = 0;
        for (int at = escaped.indexOf('\\'); at >= 0; at = escaped.indexOf('\\', from)) {
            builder.append(escaped.substring(from, at));
            char form = at + 1 < escaped.length() ? escaped.charAt(at + 1) : '\0';
            int digits = at + (HexFormat.isHexDigit(form) ? 1 : 2);
            from = digits + (form == '\\' ? 0 : form == '+' ? 6 : form == 'U' ? 8 : 4);
            boolean known = HexFormat.isHexDigit(form) || "\\+uU".indexOf(form) >= 0;
            if (!known
                    || from > escaped.length()
                    || !escaped.substring(digits, from).chars().allMatch(HexFormat::isHexDigit)) {
                throw Family.badArgument("invalid Unicode escape");
            }
            appendCodePoint(form == '\\' ? form : HexFormat.fromHexDigitsToLong(escaped, digits, from));
        }
        builder.append(escaped.substring(from)).into(out);
    }

    /** What is not a character becomes the replacement character, so that text stays valid UTF-8. */
    private void appendCodePoint(long code) {
        boolean valid = code >= 0 && code <= Character.MAX_CODE_POINT && (code & ~0x7FF) != 0xD800;
        builder.append(Character.toString(valid ? (int) code : 0xFFFD));
    }

    private static String soundex(String word) {
        StringBuilder code = new StringBuilder();
        char previous = '0';
        for (int i = 0; i < word.length() && code.length() < 4; i++) {
            int letter = (word.charAt(i) | 0x20) - 'a';
            boolean isLetter = letter >= 0 && letter < SOUNDS.length();
            char sound = isLetter ? SOUNDS.charAt(letter) : '0';
            if (isLetter && code.isEmpty()) {
                code.append((char) ('A' + letter));
            } else if (sound != '0' && sound != previous) {
                code.append(sound);
            }
            previous = sound;
        }
        return code.isEmpty() ? "?000" : code.append("000").substring(0, 4);
    }

    private static long agreement(String a, String b) {
        String first = soundex(a);
        String second = soundex(b);
        return IntStream.range(0, first.length())
                .filter(i -> first.charAt(i) == second.charAt(i))
                .count();
    }
}
