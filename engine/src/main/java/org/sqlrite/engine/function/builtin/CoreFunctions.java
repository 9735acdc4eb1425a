package org.sqlrite.engine.function.builtin;

import java.security.SecureRandom;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** Functions that choose among values, describe one, or report on the session. */
final class CoreFunctions {
    /** The release of SQLite whose dialect and results this engine follows. */
    private static final String SQLITE_VERSION = "3.54.1";

    private CoreFunctions() {}

    static void register(FunctionRegistry registry) {
        new Family(registry, CoreFunctions::body)
                .strict("min max", 2, SqlFunction.MANY, ResultType.COMMON)
                .lenient("least greatest", 1, SqlFunction.MANY, ResultType.COMMON)
                .lenient("nvl", 2, 2, ResultType.COMMON)
                .lenient("nullif likelihood", 2, 2, ResultType.FIRST)
                .lenient("likely unlikely", 1, 1, ResultType.FIRST)
                .lenient("typeof", 1, 1, Family.TEXT)
                .lenient("sqlite_version", 0, 0, Family.TEXT)
                .lenient("zeroblob", 1, 1, Family.BLOB)
                .changing("randomblob", 1, Family.BLOB)
                .changing("random last_insert_rowid changes total_changes", 0, Family.INTEGER)
                .changing("rand", 0, Family.REAL)
                .strict("rand", 1, 1, Family.REAL)
                .changing("random_uuid gen_random_uuid", 0, ResultType.of(SqlType.UUID));
    }

    private static ScalarFunction.Body body(String name) {
        return switch (name) {
            case "min", "least" -> (context, in, out) -> extreme(context, in, out, false);
            case "max", "greatest" -> (context, in, out) -> extreme(context, in, out, true);
            case "nvl" -> (context, in, out) -> out.set(in[in[0].isNull() ? 1 : 0]);
            case "nullif" ->
                (context, in, out) -> {
                    if (context.collation().compare(in[0], in[1]) != 0) {
                        out.set(in[0]);
                    }
                };
            case "likely", "unlikely" -> (context, in, out) -> out.set(in[0]);
            case "likelihood" -> CoreFunctions::likelihood;
            case "typeof" -> (context, in, out) -> out.setText(typeOf(in[0]));
            case "sqlite_version" -> (context, in, out) -> out.setText(SQLITE_VERSION);
            case "zeroblob" -> (context, in, out) -> out.setBlob(blob(in[0], 0));
            case "randomblob" ->
                (context, in, out) -> {
                    byte[] bytes = blob(in[0], 1);
                    Entropy.SOURCE.nextBytes(bytes);
                    out.setBlob(bytes);
                };
            // Never the smallest long, so that abs(random()) cannot overflow.
            case "random" ->
                (context, in, out) ->
                        out.setLong(Math.max(ThreadLocalRandom.current().nextLong(), -Long.MAX_VALUE));
            case "rand" ->
                (context, in, out) -> out.setDouble(
                        in.length == 0
                                ? ThreadLocalRandom.current().nextDouble()
                                : new SplittableRandom(in[0].asLong()).nextDouble());
            case "random_uuid", "gen_random_uuid" ->
                (context, in, out) -> out.setText(UUID.randomUUID().toString());
            case "last_insert_rowid" -> (context, in, out) -> out.setLong(context.lastInsertRowid());
            case "changes" -> (context, in, out) -> out.setLong(context.changes());
            case "total_changes" -> (context, in, out) -> out.setLong(context.totalChanges());
            default -> throw Family.noBody(name);
        };
    }

    /** Among equals SQLite's min takes the last and its max the first. */
    private static void extreme(CallContext context, Value[] in, Value out, boolean greatest) {
        for (Value value : in) {
            if (!value.isNull() && (out.isNull() || (context.collation().compare(out, value) < 0) == greatest)) {
                out.set(value);
            }
        }
    }

    private static void likelihood(CallContext context, Value[] in, Value out) {
        if (!in[1].isNumber() || in[1].asDouble() < 0 || in[1].asDouble() > 1) {
            throw Family.badArgument("the second argument to likelihood() must be between 0.0 and 1.0");
        }
        out.set(in[0]);
    }

    /** A DECIMAL is named as SQLite would store it in a NUMERIC column. */
    private static String typeOf(Value value) {
        return switch (value.kind()) {
            case Value.NULL -> "null";
            case Value.INTEGER, Value.BOOLEAN -> "integer";
            case Value.REAL -> "real";
            case Value.DECIMAL -> Numbers.isLong(value.asDecimal()) ? "integer" : "real";
            case Value.TEXT -> "text";
            case Value.BLOB -> "blob";
            default -> "vector";
        };
    }

    private static byte[] blob(Value size, int least) {
        return new byte[TextBuilder.checkSize(Math.max(size.asLong(), least))];
    }

    /** Applications use random blobs as keys and tokens, so they must not be guessable. Seeded on first use. */
    private static final class Entropy {
        static final Random SOURCE = new SecureRandom();
    }
}
