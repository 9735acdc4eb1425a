package org.sqlrite.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** CSV and TSV. The first records show the delimiter, and whether a title stands above the header. */
final class DelimitedSource implements RecordSource {
    private static final int SAMPLE = 50;
    /** On a tie the earlier wins: a comma is the likeliest to be part of a value. */
    private static final String DELIMITERS = "\t;|,";

    private static final Pattern DECLARATION = Pattern.compile("\"?sep=(.)\"?\\s*");
    /** How spreadsheets are told to keep a code's leading zeros. */
    private static final Pattern GUARDED_TEXT = Pattern.compile("=\"([^\"]*)\"");

    private final TextInput input;
    private final String name;
    private final char delimiter;
    private final List<String> columns;
    /** The lines before the first one that is parsed. */
    private int skipped;
    /** Whether spaces around fields are the file's layout rather than text. Until the header is known, they are. */
    private boolean padded = true;
    /** The records before the first row of data. */
    private final int preamble;

    private interface RecordAction {
        /** Returns whether to go on. */
        boolean accept(List<@Nullable String> fields, long line) throws SQLException;
    }

    DelimitedSource(TextInput input, ImportOptions options, Console console) throws IOException, SQLException {
        this.input = input;
        this.name = options.file().toString();
        Character given = options.delimiter();
        try (BufferedReader lines = input.open()) {
            Matcher declared = DECLARATION.matcher(String.valueOf(lines.readLine()));
            skipped = options.skip() != null ? options.skip() : declared.matches() ? 1 : 0;
            given = given == null && declared.matches()
                    ? Character.valueOf(declared.group(1).charAt(0))
                    : given;
        }
        delimiter = given != null ? given : likeliestDelimiter();
        List<List<String>> sample = sample(delimiter);
        if (sample.isEmpty()) {
            parse(delimiter, (fields, line) -> false);
            throw new ShellException(name + " has no rows");
        }
        int width = usualWidth(sample);
        int titles = 0;
        while (options.skip() == null
                && options.header()
                && titles < sample.size() - 1
                && isTitle(sample.get(titles), width)) {
            console.note("Note: skipped a title above the header: "
                    + sample.get(titles++).get(0) + "; --skip 0 keeps it");
        }
        List<String> first = sample.get(titles);
        columns =
                first.stream().map(text -> options.header() ? text.strip() : "").toList();
        preamble = titles + (options.header() ? 1 : 0);
        padded = false;
        List<List<String>> exact = sample(delimiter);
        List<String> top = exact.size() > titles ? exact.get(titles) : List.of("", " ");
        padded = top.size() > 1 && top.stream().skip(1).allMatch(text -> text.startsWith(" "));
        if (padded) {
            console.note("Note: the first row has a space after each '" + delimiter
                    + "', so spaces around fields are dropped");
        }
    }

    private static boolean isTitle(List<String> record, int width) {
        long filled = record.stream().filter(field -> !field.isBlank()).count();
        return width > 1 && !record.get(0).isBlank() && (filled == 1 || (filled == 2 && width > 3));
    }

    /** The delimiter under which most records have the same number of fields, and more than one. */
    private char likeliestDelimiter() throws IOException, SQLException {
        char best = name.toLowerCase(Locale.ROOT).endsWith(".tsv") ? '\t' : ',';
        long bestScore = 0;
        for (char candidate : DELIMITERS.toCharArray()) {
            List<List<String>> sample = sample(candidate);
            int width = usualWidth(sample);
            long score = width < 2
                    ? 0
                    : sample.stream().filter(record -> record.size() == width).count();
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    private static int usualWidth(List<List<String>> sample) {
        Map<Integer, Long> counts =
                sample.stream().collect(Collectors.groupingBy(List::size, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(entry -> entry.getKey() > 1))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /** The first records, as far as they can be read with that delimiter. */
    private List<List<String>> sample(char candidate) throws IOException, SQLException {
        List<List<String>> sample = new ArrayList<>();
        try {
            parse(
                    candidate,
                    (fields, line) -> sample.add(fields.stream()
                                    .map(text -> text == null ? "" : text)
                                    .toList())
                            && sample.size() < SAMPLE);
            return sample;
        } catch (ShellException malformed) {
            return sample;
        }
    }

    private static boolean isBlank(@Nullable String field) {
        return field == null || field.isBlank();
    }

    /** Gives each record that has a field which is not blank. An empty field is null unless it is in quotes. */
    private void parse(char separator, RecordAction action) throws IOException, SQLException {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(padded)
                .setQuoteMode(QuoteMode.ALL_NON_NULL)
                .get();
        long line = skipped + 1L;
        try (BufferedReader reader = input.open()) {
            for (int i = 0; i < skipped && reader.readLine() != null; ) {
                i++;
            }
            CSVParser parser = format.parse(reader);
            for (CSVRecord record : parser) {
                List<@Nullable String> fields = Arrays.<@Nullable String>asList(record.values());
                if (!fields.stream().allMatch(DelimitedSource::isBlank) && !action.accept(fields, line)) {
                    return;
                }
                line = skipped + parser.getCurrentLineNumber() + 1;
            }
        } catch (UncheckedIOException malformed) {
            throw new ShellException(name + ", line " + line + ": a quoted field is not closed where it should be");
        }
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public @Nullable NumberSpelling usualNumbers() {
        return delimiter == ';' ? null : NumberSpelling.POINT;
    }

    @Override
    public boolean dividesByCommas() {
        return delimiter == ',';
    }

    @Override
    public void read(Sink sink) throws IOException, SQLException {
        int[] seen = {0};
        int named = IntStream.range(0, columns.size())
                        .filter(i -> !columns.get(i).isEmpty())
                        .max()
                        .orElse(columns.size() - 1)
                + 1;
        parse(delimiter, (fields, line) -> {
            if (seen[0] < preamble) {
                seen[0]++;
                return true;
            }
            if (fields.size() < named || !fields.stream().skip(columns.size()).allMatch(DelimitedSource::isBlank)) {
                throw new ShellException(name + ", line " + line + ": " + fields.size() + " fields where "
                        + columns.size() + " are expected; if '" + delimiter
                        + "' is not the delimiter, give it with --delimiter");
            }
            List<@Nullable Field> record = new ArrayList<>(columns.size());
            fields.stream().limit(columns.size()).forEach(text -> record.add(field(text)));
            sink.accept(record, line);
            return true;
        });
    }

    private static @Nullable Field field(@Nullable String text) {
        if (text == null) {
            return null;
        }
        Matcher guarded = text.startsWith("=") ? GUARDED_TEXT.matcher(text) : null;
        if (guarded != null && guarded.matches()) {
            return new Field(guarded.group(1), Kind.STRING);
        }
        return new Field(text, Kind.UNTYPED);
    }
}
