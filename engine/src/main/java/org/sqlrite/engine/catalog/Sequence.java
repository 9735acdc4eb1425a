package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.sql.ast.SequenceOptions;
import org.sqlrite.engine.sql.ast.SequenceOptions.Setting;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * A sequence: one row of a hidden table, so that it is copied, logged and recovered as any row is.
 *
 * @param id a random number that lasts as long as the sequence does
 * @param version a random number that changes with each ALTER, by which a block in memory is known to be out of date
 * @param owned whether it belongs to an identity column, and goes when that does
 * @param next the first value that nobody has reserved; null once there is none
 */
public record Sequence(
        long id,
        long version,
        String name,
        boolean owned,
        Range range,
        @Nullable Long next) {
    public static final String TABLE = "sqlite_sequence_state";

    private static final String TABLE_SQL =
            "CREATE TABLE " + TABLE + " (id BIGINT PRIMARY KEY, version BIGINT, name TEXT,"
                    + " owned BOOLEAN, bits BIGINT, start BIGINT, increment BIGINT, minimum BIGINT, maximum BIGINT,"
                    + " cycle BOOLEAN, cache BIGINT, next BIGINT";

    private static final long DEFAULT_CACHE = 32;

    /** The values that a sequence gives, and how many are reserved at a time. */
    public record Range(int bits, long start, long increment, long minimum, long maximum, boolean cycle, long cache) {}

    /** The hidden table's text, different each time. Storing it makes a new schema, by which connections know to read the rows again. */
    public static String newTableText() {
        return TABLE_SQL + " /* " + random() + " */)";
    }

    public static boolean isTableText(String sql) {
        return sql.startsWith(TABLE_SQL);
    }

    /** A new sequence of integers of that size. */
    public static Sequence create(String name, boolean owned, int bits, SequenceOptions options) {
        return new Sequence(random(), random(), name, owned, range(name, bits, options, null), null).restarted(options);
    }

    /** The same with the options of an ALTER applied. */
    public Sequence altered(String newName, int bits, SequenceOptions options) {
        Sequence altered = new Sequence(id, random(), newName, owned, range(name, bits, options, range), next);
        if (options.has(Setting.RESTART)) {
            return altered.restarted(options);
        } else if (next != null) {
            return altered.at(altered.checked("next value", next));
        }
        // It had run out, and may now have room again.
        return altered.at(altered.following(range.increment > 0 ? range.maximum : range.minimum));
    }

    private Sequence restarted(SequenceOptions options) {
        return at(checked("start", options.get(Setting.RESTART, range.start)));
    }

    public Sequence at(@Nullable Long position) {
        return new Sequence(id, version, name, owned, range, position);
    }

    private static Range range(String name, int bits, SequenceOptions options, @Nullable Range old) {
        long increment = options.get(Setting.INCREMENT, old == null ? 1 : old.increment);
        long greatest = Long.MAX_VALUE >> (Long.SIZE - bits);
        long edge = options.get(Setting.START, increment > 0 ? 1 : -1);
        long minimum = old != null && !options.has(Setting.MINVALUE)
                ? Math.max(old.minimum, ~greatest)
                : options.get(
                        Setting.MINVALUE, increment > 0 ? Math.min(1, old == null ? edge : old.start) : ~greatest);
        long maximum = old != null && !options.has(Setting.MAXVALUE)
                ? Math.min(old.maximum, greatest)
                : options.get(
                        Setting.MAXVALUE, increment > 0 ? greatest : Math.max(-1, old == null ? edge : old.start));
        long start = options.get(Setting.START, old != null ? old.start : increment > 0 ? minimum : maximum);
        boolean cycle = options.has(Setting.CYCLE) ? options.get(Setting.CYCLE, 0) != 0 : old != null && old.cycle;
        long cache =
                options.has(Setting.CACHE) ? options.get(Setting.CACHE, 1) : old == null ? DEFAULT_CACHE : old.cache;
        if (increment == 0
                || cache < 0
                || minimum >= maximum
                || minimum < ~greatest
                || maximum > greatest
                || start < minimum
                || start > maximum) {
            throw new EngineException(
                    ErrorKind.INVALID_ARGUMENT,
                    "sequence " + name + " cannot start with " + start + " and go by " + increment + " between "
                            + minimum + " and " + maximum + ", with " + bits + " bits and a cache of " + cache);
        }
        return new Range(bits, start, increment, minimum, maximum, cycle, Math.max(cache, 1));
    }

    private long checked(String what, long value) {
        if (value < range.minimum || value > range.maximum) {
            throw new EngineException(
                    ErrorKind.INVALID_ARGUMENT,
                    "the " + what + " of sequence " + name + ", " + value + ", is not between " + range.minimum
                            + " and " + range.maximum);
        }
        return value;
    }

    /** The next value, of which there must be one. */
    public long first() {
        if (next == null) {
            throw new EngineException(ErrorKind.OUT_OF_RANGE, "sequence " + name + " has run out of values");
        }
        return next;
    }

    /** How many values can be taken in a row, up to {@code wanted}, before the end of the range. */
    public long available(long wanted) {
        long steps = stepsAfter(first());
        return steps < 0 || steps >= wanted ? wanted : steps + 1;
    }

    /** The sequence once that many {@link #available} values are taken. */
    public Sequence after(long count) {
        return at(following(first() + (count - 1) * range.increment));
    }

    private @Nullable Long following(long value) {
        if (value >= range.minimum && value <= range.maximum && stepsAfter(value) != 0) {
            return value + range.increment;
        }
        return !range.cycle ? null : range.increment > 0 ? (Long) range.minimum : (Long) range.maximum;
    }

    /** An unsigned count, since a range may have more than 2^63 values. */
    private long stepsAfter(long value) {
        return Long.divideUnsigned(
                range.increment > 0 ? range.maximum - value : value - range.minimum, Math.abs(range.increment));
    }

    private static long random() {
        return ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE / 2);
    }

    /** Every sequence of the schema, as those pages have them. */
    public static List<Sequence> all(Schema schema, PageSource pages) {
        return named(schema, pages, name -> true);
    }

    private static List<Sequence> named(Schema schema, PageSource pages, Predicate<Value> test) {
        List<Sequence> all = new ArrayList<>();
        if (schema.relation(TABLE) instanceof Table table) {
            RowCursor cursor = new RowCursor();
            Row row = new Row(table.columns().size());
            cursor.open(pages, table.root());
            for (boolean more = cursor.first(); more; more = cursor.next()) {
                cursor.load(row);
                if (!test.test(row.get(2))) {
                    continue;
                }
                Value[] of = row.all();
                Range range = new Range(
                        (int) of[4].asLong(),
                        of[5].asLong(),
                        of[6].asLong(),
                        of[7].asLong(),
                        of[8].asLong(),
                        of[9].isTrue(),
                        of[10].asLong());
                all.add(new Sequence(
                        cursor.rowid(),
                        of[1].asLong(),
                        of[2].asText(),
                        of[3].isTrue(),
                        range,
                        of[11].isNull() ? null : of[11].asLong()));
            }
        }
        return all;
    }

    public static @Nullable Sequence find(Schema schema, PageSource pages, String name) {
        Value sought = Value.of(name);
        return named(schema, pages, each -> Collation.NOCASE.compare(each, sought) == 0).stream()
                .findFirst()
                .orElse(null);
    }

    /** The named sequence, which must exist. */
    public static Sequence get(Schema schema, PageSource pages, String name) {
        Sequence found = find(schema, pages, name);
        if (found == null) {
            throw new EngineException(
                    ErrorKind.NO_SUCH_OBJECT,
                    "no such sequence: " + name
                            + Suggestion.among(name, all(schema, pages).stream().map(Sequence::name)));
        }
        return found;
    }

    /** Its row, in the order of the table's columns. */
    public Value[] row() {
        return Stream.<@Nullable Object>of(
                        id,
                        version,
                        name,
                        owned,
                        range.bits,
                        range.start,
                        range.increment,
                        range.minimum,
                        range.maximum,
                        range.cycle,
                        range.cache,
                        next)
                .map(Value::of)
                .toArray(Value[]::new);
    }
}
