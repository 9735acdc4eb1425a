package org.sqlrite.shell;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads a file into a table. It reads the file twice and holds none of it: once to learn the columns' types and
 * spellings, and once to insert the rows, all under one savepoint.
 */
final class Import {
    private static final int PROGRESS_ROWS = 10_000;
    private static final Pattern HEX = Pattern.compile("[xX]'((?:\\p{XDigit}{2})*+)'");

    private final Database database;
    private final Console console;
    private final ImportOptions options;
    /** The columns that the table has already, by their names in lower case. */
    private final Map<String, Existing> existing = new LinkedHashMap<>();

    private final List<ColumnProfile> profiles = new ArrayList<>();
    private long total;
    private long imported;

    /** A column of an existing table; one with no type of its own has a null type. */
    private record Existing(String name, ColumnProfile.@Nullable Type type, boolean required) {}

    /** Where one of the file's columns goes, and how its text is read. */
    private record Target(
            int position,
            String name,
            ColumnProfile.Type type,
            NumberSpelling numbers,
            DateSpelling dates,
            boolean required) {}

    Import(Database database, Console console, ImportOptions options) {
        this.database = database;
        this.console = console;
        this.options = options;
    }

    void run() throws IOException, SQLException {
        TextInput input = new TextInput(options.file(), options.encoding(), console);
        boolean json = options.format() == null
                ? JsonLinesSource.looksLikeJson(options.file().toString(), input)
                : options.format() == ImportOptions.Format.JSONL;
        RecordSource source = json
                ? new JsonLinesSource(input, options.file().toString())
                : new DelimitedSource(input, options, console);
        readExistingColumns();
        source.read((record, line) -> profile(source, record, line));
        List<Target> targets = targets(source);
        database.execute("SAVEPOINT import");
        boolean complete = false;
        try {
            if (existing.isEmpty()) {
                create(targets);
            }
            insert(source, targets);
            database.execute("RELEASE import");
            complete = true;
        } finally {
            if (!complete && !database.connection().getAutoCommit()) {
                database.execute("ROLLBACK TO import; RELEASE import");
            }
        }
        console.note("Imported " + imported + (imported == 1 ? " row" : " rows") + " into " + options.table());
    }

    private void readExistingColumns() throws SQLException {
        List<String> names = database.strings("SELECT name FROM pragma_table_info(?)", options.table());
        if (names.isEmpty()) {
            return;
        }
        String list = names.stream().map(Database::quote).collect(Collectors.joining(", "));
        try (PreparedStatement query =
                database.connection().prepareStatement("SELECT " + list + " FROM " + Database.quote(options.table()))) {
            ResultSetMetaData columns = query.getMetaData();
            for (int i = 1; i <= names.size(); i++) {
                ColumnProfile.Type type = switch (columns.getColumnType(i)) {
                    case Types.BIGINT, Types.INTEGER, Types.SMALLINT, Types.TINYINT -> ColumnProfile.Type.INTEGER;
                    case Types.DOUBLE, Types.REAL, Types.FLOAT -> ColumnProfile.Type.REAL;
                    case Types.DECIMAL, Types.NUMERIC -> ColumnProfile.Type.DECIMAL;
                    case Types.DATE, Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> ColumnProfile.Type.TIMESTAMP;
                    case Types.BLOB, Types.VARBINARY, Types.BINARY, Types.LONGVARBINARY -> ColumnProfile.Type.BLOB;
                    default ->
                        columns.getColumnClassName(i).equals(Object.class.getName()) ? null : ColumnProfile.Type.TEXT;
                };
                boolean required = columns.isNullable(i) == ResultSetMetaData.columnNoNulls
                        && columns.getColumnType(i) == Types.VARCHAR;
                existing.put(fold(names.get(i - 1)), new Existing(names.get(i - 1), type, required));
            }
        }
    }

    private static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** The table's column for one of the file's: the one with its name, or with no header the one in its place. */
    private @Nullable Existing existing(RecordSource source, int position) {
        return options.header()
                ? existing.get(fold(source.columns().get(position)))
                : existing.values().stream().skip(position).findFirst().orElse(null);
    }

    private ColumnProfile profile(RecordSource source, int position) {
        while (profiles.size() <= position) {
            Existing column = existing(source, profiles.size());
            profiles.add(new ColumnProfile(column == null ? null : column.type()));
        }
        return profiles.get(position);
    }

    private void profile(RecordSource source, List<RecordSource.@Nullable Field> record, long line) {
        for (int i = 0; i < record.size(); i++) {
            RecordSource.Field field = record.get(i);
            if (field != null) {
                profile(source, i).add(field, line);
            }
        }
        if (++total % PROGRESS_ROWS == 0) {
            console.checkInterrupted();
            console.progress("Read " + total + " rows");
        }
    }

    private List<Target> targets(RecordSource source) {
        List<Target> targets = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int i = 0; i < source.columns().size(); i++) {
            String header = source.columns().get(i);
            ColumnProfile profile = profile(source, i);
            Existing column = existing(source, i);
            if (header.isEmpty() && profile.isEmpty() && options.header()) {
                continue;
            } else if (column == null && !existing.isEmpty()) {
                throw new ShellException("table " + options.table() + " has no column "
                        + (header.isEmpty() ? i + 1 : "named '" + header + "'")
                        + (options.header()
                                ? "; if the first row of " + options.file() + " is data, say --no-header"
                                : ""));
            }
            String name = column != null ? column.name() : header.isEmpty() ? "column" + (i + 1) : header;
            if (!taken.add(fold(name))) {
                throw new ShellException(options.file() + " has two columns named '" + name + "'");
            }
            NumberSpelling numbers = !profile.holdsNumbers()
                    ? NumberSpelling.POINT
                    : spelling(
                            profile,
                            each -> each.holdsNumbers() ? each.numbers : null,
                            options.decimal(),
                            source.usualNumbers(),
                            NumberSpelling.POINT,
                            "a decimal or a grouped number; say --decimal point or --decimal comma");
            DateSpelling dates = !profile.holdsDates()
                    ? DateSpelling.DMY
                    : spelling(
                            profile,
                            each -> each.holdsDates() ? each.dates : null,
                            options.dates(),
                            null,
                            DateSpelling.DMY,
                            "day first or month first; say --dates dmy or --dates mdy");
            targets.add(
                    new Target(i, name, profile.type(numbers), numbers, dates, column != null && column.required()));
        }
        if (targets.isEmpty()) {
            throw new ShellException(options.file() + " has no columns");
        }
        return targets;
    }

    /** The spelling that the user gave, or that the column shows, or that all other columns show, or that is usual. */
    private <S extends Enum<S>> S spelling(
            ColumnProfile column,
            Function<ColumnProfile, @Nullable Readings<S>> readings,
            @Nullable S given,
            @Nullable S usual,
            S either,
            String doubt) {
        Readings<S> own = requireNonNull(readings.apply(column));
        S known = given != null ? given : own.evident();
        if (known != null || own.disputed() == null) {
            return known != null ? known : either;
        }
        List<S> shown = profiles.stream()
                .flatMap(each -> Stream.ofNullable(readings.apply(each)))
                .flatMap(each -> Stream.ofNullable(each.evident()))
                .distinct()
                .toList();
        if (shown.size() == 1 || (shown.isEmpty() && usual != null)) {
            return shown.isEmpty() ? requireNonNull(usual) : shown.get(0);
        }
        throw new ShellException(options.file() + ", " + own.disputed() + " could be " + doubt);
    }

    private void create(List<Target> targets) throws SQLException {
        String columns = targets.stream()
                .map(target -> Database.quote(target.name()) + " " + target.type())
                .collect(Collectors.joining(", "));
        database.withStatement(statement -> {
            statement.execute("CREATE TABLE " + Database.quote(options.table()) + " (" + columns + ")");
            if (statement.getWarnings() != null) {
                console.note("Warning: " + statement.getWarnings().getMessage());
            }
        });
    }

    private void insert(RecordSource source, List<Target> targets) throws IOException, SQLException {
        String sql = "INSERT INTO " + Database.quote(options.table())
                + targets.stream()
                        .map(target -> Database.quote(target.name()))
                        .collect(Collectors.joining(", ", " (", ")"))
                + " VALUES (" + "?, ".repeat(targets.size() - 1) + "?)";
        try (PreparedStatement insert = database.connection().prepareStatement(sql)) {
            source.read((record, line) -> {
                try {
                    for (int i = 0; i < targets.size(); i++) {
                        Target target = targets.get(i);
                        RecordSource.Field field =
                                target.position() < record.size() ? record.get(target.position()) : null;
                        insert.setObject(
                                i + 1, field != null ? value(field.text(), target) : target.required() ? "" : null);
                    }
                    insert.executeUpdate();
                } catch (SQLException refused) {
                    throw new ShellException(
                            options.file() + ", line " + line + ": " + refused.getMessage() + "; nothing was imported");
                }
                if (++imported % PROGRESS_ROWS == 0) {
                    console.checkInterrupted();
                    console.progress("Imported " + imported + " of " + total + " rows");
                }
            });
        }
    }

    /** The field in the column's type. Text that is not of that type stays text, for the database to take or refuse. */
    private static Object value(String text, Target target) {
        BigDecimal number = target.type().isNumber() ? target.numbers().parse(text) : null;
        if (number != null) {
            if (target.type() == ColumnProfile.Type.REAL) {
                return number.doubleValue();
            }
            boolean whole = target.type() == ColumnProfile.Type.INTEGER
                    && number.scale() == 0
                    && number.unscaledValue().bitLength() < Long.SIZE;
            return whole ? (Object) number.longValue() : number;
        }
        Object date = target.type().isTemporal() ? target.dates().parse(text) : null;
        Matcher hex = target.type() == ColumnProfile.Type.BLOB ? HEX.matcher(text) : null;
        return date != null
                ? date
                : hex != null && hex.matches() ? HexFormat.of().parseHex(hex.group(1)) : text;
    }
}
