package org.sqlrite.shell;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    /** The names of the file's columns, none of them twice. */
    private final List<String> names = new ArrayList<>();

    private final OddRows oddRows = new OddRows();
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

    /** @param in standard input, or null if commands are being read from it */
    void run(@Nullable InputStream in) throws IOException, SQLException {
        boolean standard = options.file().toString().matches("-|/dev/stdin");
        if (standard && in == null) {
            throw new ShellException(
                    "standard input has the commands; to import it, give .import as an argument of the shell");
        } else if (!standard && !TextInput.isPipe(options.file())) {
            load(options.file());
            return;
        }
        Path copy = Files.createTempFile("sqlrite-import", null);
        try {
            try (InputStream pipe = standard ? requireNonNull(in) : Files.newInputStream(options.file());
                    OutputStream out = Files.newOutputStream(copy)) {
                pipe.transferTo(out);
            }
            load(copy);
        } finally {
            Files.delete(copy);
        }
    }

    private void load(Path file) throws IOException, SQLException {
        TextInput input = new TextInput(file, options.file().toString(), options.encoding(), console);
        boolean json = options.format() == null
                ? JsonLinesSource.looksLikeJson(options.file().toString(), input)
                : options.format() == ImportOptions.Format.JSONL;
        RecordSource source = json
                ? new JsonLinesSource(input, options.file().toString())
                : new DelimitedSource(input, options, console);
        readExistingColumns();
        source.read((record, line) -> profile(source, withoutMarkers(record), line));
        List<Target> targets = targets(source);
        if (!json) {
            oddRows.findings(names).forEach(finding -> console.note("Warning: " + finding));
        }
        database.atomically(() -> {
            if (existing.isEmpty()) {
                create(targets);
            }
            try {
                insert(source, targets);
            } catch (IOException unreadable) {
                throw new UncheckedIOException(unreadable);
            }
        });
        console.note("Imported " + imported + (imported == 1 ? " row" : " rows") + " into " + options.table());
    }

    private List<RecordSource.@Nullable Field> withoutMarkers(List<RecordSource.@Nullable Field> record) {
        for (int i = 0; i < record.size() && !options.nulls().isEmpty(); i++) {
            RecordSource.Field field = record.get(i);
            if (field != null && options.nulls().contains(field.text().strip())) {
                record.set(i, null);
            }
        }
        return record;
    }

    /** The name of one of the file's columns. One that an earlier column has gets a number. */
    private String name(RecordSource source, int position) {
        while (names.size() <= position) {
            String header = source.columns().get(names.size());
            String base = header.isEmpty() ? "column" + (names.size() + 1) : header;
            String name = base;
            for (int n = 2; has(names, name) || (!name.equals(header) && has(source.columns(), name)); n++) {
                name = base + "_" + n;
            }
            if (!name.equals(base) && !header.isEmpty()) {
                console.note("Note: column " + (names.size() + 1) + " repeats the name '" + header + "', and is called "
                        + name);
            }
            names.add(name);
        }
        return names.get(position);
    }

    private static boolean has(List<String> list, String name) {
        return list.stream().anyMatch(name::equalsIgnoreCase);
    }

    private void readExistingColumns() throws SQLException {
        List<String> declared = database.strings("SELECT name FROM pragma_table_info(?)", options.table());
        if (declared.isEmpty()) {
            return;
        }
        String list = declared.stream().map(Database::quote).collect(Collectors.joining(", "));
        try (PreparedStatement query =
                database.connection().prepareStatement("SELECT " + list + " FROM " + Database.quote(options.table()))) {
            ResultSetMetaData columns = query.getMetaData();
            for (int i = 1; i <= declared.size(); i++) {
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
                existing.put(fold(declared.get(i - 1)), new Existing(declared.get(i - 1), type, required));
            }
        }
    }

    private static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** The table's column for one of the file's: the one with its name, or with no header the one in its place. */
    private @Nullable Existing existing(RecordSource source, int position) {
        return options.header()
                ? existing.get(fold(name(source, position)))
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
            if (field != null && !field.isBlank()) {
                profile(source, i).add(field, line);
            }
        }
        oddRows.add(record, line);
        if (++total % PROGRESS_ROWS == 0) {
            console.checkInterrupted();
            console.progress("Read " + total + " rows");
        }
    }

    private List<Target> targets(RecordSource source) {
        List<Target> targets = new ArrayList<>();

        for (int i = 0; i < source.columns().size(); i++) {
            String header = source.columns().get(i);
            String own = name(source, i);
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
            String name = column != null ? column.name() : own;
            NumberSpelling numbers = !profile.holdsNumbers()
                    ? NumberSpelling.POINT
                    : spelling(
                            profile,
                            each -> each.holdsNumbers()
                                            && (each.equals(profile)
                                                    || !(source.dividesByCommas() && each.couldBeLists()))
                                    ? each.numbers
                                    : null,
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
            ColumnProfile.Type type = checkedType(source, name, profile, numbers);
            if (type.isTemporal() && options.dates() == null && profile.dates.disputed() != null) {
                console.note("Note: " + name + " is read with the " + (dates == DateSpelling.DMY ? "day" : "month")
                        + " first, as other dates in the file show; --dates says otherwise");
            }
            if (type == ColumnProfile.Type.TIMESTAMPTZ) {
                console.note("Note: " + name + " keeps its times as instants in UTC, without their offsets");
            }
            targets.add(new Target(i, name, type, numbers, dates, column != null && column.required()));
        }
        if (targets.isEmpty()) {
            throw new ShellException(options.file() + " has no columns");
        }
        return targets;
    }

    /** The column's type. Says how a comma in its numbers was read, and leaves it text if nothing shows how to. */
    private ColumnProfile.Type checkedType(
            RecordSource source, String name, ColumnProfile profile, NumberSpelling numbers) {
        ColumnProfile.Type type = profile.type(numbers);
        String example = profile.numberWithComma();
        if (type.isNumber()
                && example == null
                && numbers == NumberSpelling.COMMA
                && options.decimal() == null
                && profile.numbers.disputed() != null) {
            console.note("Note: " + name + " is read with points that group digits, as in " + profile.numbers.disputed()
                    + "; --decimal says otherwise");
        }
        if (!type.isNumber() || example == null || options.decimal() != null) {
            return type;
        } else if (numbers == NumberSpelling.COMMA && source.dividesByCommas() && !profile.showsDecimalComma()) {
            console.note("Note: " + name + " stays text, since '" + example
                    + "' could be a number or a list; --decimal comma reads it as a number");
            return ColumnProfile.Type.TEXT;
        }
        BigDecimal value = numbers.parse(example);
        console.note("Note: " + name + " is read with "
                + (numbers == NumberSpelling.COMMA ? "a decimal comma" : "commas that group digits")
                + (value == null ? "" : ", so '" + example + "' is " + value.toPlainString())
                + "; --decimal says otherwise");
        return type;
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
        database.execute("CREATE TABLE " + Database.quote(options.table()) + " (" + columns + ")", console);
    }

    private void insert(RecordSource source, List<Target> targets) throws IOException, SQLException {
        String sql = "INSERT INTO " + Database.quote(options.table())
                + targets.stream()
                        .map(target -> Database.quote(target.name()))
                        .collect(Collectors.joining(", ", " (", ")"))
                + " VALUES (" + "?, ".repeat(targets.size() - 1) + "?)";
        try (PreparedStatement insert = database.connection().prepareStatement(sql)) {
            source.read((written, line) -> {
                List<RecordSource.@Nullable Field> record = withoutMarkers(written);
                try {
                    for (int i = 0; i < targets.size(); i++) {
                        Target target = targets.get(i);
                        RecordSource.Field field =
                                target.position() < record.size() ? record.get(target.position()) : null;
                        boolean absent = field == null || (field.isBlank() && target.type() != ColumnProfile.Type.TEXT);
                        insert.setObject(
                                i + 1,
                                field != null && !absent ? value(field.text(), target) : target.required() ? "" : null);
                    }
                    insert.executeUpdate();
                    console.warn(insert.getWarnings());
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
