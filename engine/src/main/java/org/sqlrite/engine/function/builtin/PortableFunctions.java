package org.sqlrite.engine.function.builtin;

import java.time.ZoneOffset;
import java.util.List;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.time.DatePicture;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Dialect;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** Functions that H2 and PostgreSQL have and SQLite lacks, for characters, pictures and bits. */
final class PortableFunctions {
    private static final ResultType BITS =
            arguments -> arguments.stream().allMatch(type -> type.kind() == SqlType.INTEGER)
                    ? ResultType.COMMON.resolve(arguments)
                    : DataType.INTEGER;

    private static final DataType TRUTH = DataType.declared("BOOLEAN", List.of(), List.of(), Dialect.STANDARD);

    private PortableFunctions() {}

    static void register(FunctionRegistry registry) {
        new Family(registry, PortableFunctions::body)
                .strict("chr", 1, 1, Family.TEXT)
                .strict("to_char", 1, 2, Family.TEXT)
                .strict("to_boolean", 1, 1, Family.BOOLEAN)
                .strict("formatdatetime", 2, 2, Family.TEXT)
                .strict("bitand bitor bitxor", 2, 2, BITS)
                .strict("bitnot", 1, 1, BITS)
                .strict("current_schema", 0, 0, Family.TEXT);
    }

    private static ScalarFunction.Body body(String name) {
        return switch (name) {
            case "chr" -> (context, in, out) -> out.setText(character(in[0]));
            case "to_char" ->
                (context, in, out) -> out.setText(
                        in.length == 1
                                ? in[0].asText()
                                : in[0].isNumber()
                                        ? NumberPicture.format(in[0].asDecimal(), in[1].asText())
                                        : DatePicture.standard(context, in[0], in[1].asText()));
            case "to_boolean" -> (context, in, out) -> out.set(Conversions.cast(in[0], TRUTH, ZoneOffset.UTC, out));
            case "formatdatetime" ->
                (context, in, out) -> out.setText(DatePicture.java(context, in[0], in[1].asText()));
            case "bitand" -> (context, in, out) -> out.setLong(in[0].asLong() & in[1].asLong());
            case "bitor" -> (context, in, out) -> out.setLong(in[0].asLong() | in[1].asLong());
            case "bitxor" -> (context, in, out) -> out.setLong(in[0].asLong() ^ in[1].asLong());
            case "bitnot" -> (context, in, out) -> out.setLong(~in[0].asLong());
            case "current_schema" -> (context, in, out) -> out.setText(Catalog.MAIN);
            default -> throw Family.noBody(name);
        };
    }

    private static String character(Value code) {
        long point = code.asLong();
        boolean numeric = code.isNumber() || Numbers.isNumber(code.asText());
        if (!numeric
                || point < 0
                || point > Character.MAX_CODE_POINT
                || Character.getType((int) point) == Character.SURROGATE) {
            throw Family.badArgument(code + " is not the code of a character");
        }
        return Character.toString((int) point);
    }
}
