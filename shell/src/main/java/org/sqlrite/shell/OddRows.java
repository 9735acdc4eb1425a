package org.sqlrite.shell;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Notices rows that a spreadsheet has for its readers and that are no data: units under the header, and totals. */
final class OddRows {
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)\\s*((grand |sub-? ?)?totals?|totale|sum|summe|somme|suma|gesamt|totaal|\\u0438\\u0442\\u043E\\u0433\\u043E|\\u5408\\u8A08)\\s*:?\\s*");
    private static final Pattern MISSING = Pattern.compile("(?i)\\s*(NA|N/A|NULL|NaN|none|-|\\?)\\s*");
    /** Beyond this many rows a file is hardly a spreadsheet's, and only its last row's label is looked at. */
    private static final int SUMMED_ROWS = 20_000;

    private static final int FEWEST_SUMMED = 3;

    private final List<Sum> sums = new ArrayList<>();
    private List<RecordSource.@Nullable Field> first = List.of();
    private List<RecordSource.@Nullable Field> last = List.of();
    private long firstLine;
    private long lastLine;
    private long rows;

    /** What one column holds. */
    private static final class Sum {
        BigDecimal above = BigDecimal.ZERO;

        @Nullable
        BigDecimal latest;

        int numbers;
        /** Values below the first row that are no numbers. */
        int words;
    }

    void add(List<RecordSource.@Nullable Field> record, long line) {
        if (rows++ == 0) {
            first = record;
            firstLine = line;
        }
        last = record;
        lastLine = line;
        for (int i = 0; i < record.size() && rows <= SUMMED_ROWS; i++) {
            if (i == sums.size()) {
                sums.add(new Sum());
            }
            Sum sum = sums.get(i);
            String text = text(record, i);
            sum.above = sum.latest == null ? sum.above : sum.above.add(sum.latest);
            sum.latest = number(text);
            sum.numbers += sum.latest == null ? 0 : 1;
            sum.words += sum.latest == null && rows > 1 && !text.isEmpty() ? 1 : 0;
        }
    }

    private static String text(List<RecordSource.@Nullable Field> record, int column) {
        RecordSource.Field field = column < record.size() ? record.get(column) : null;
        return field == null ? "" : field.text().strip();
    }

    private static @Nullable BigDecimal number(String text) {
        BigDecimal number = NumberSpelling.POINT.parse(text);
        return number != null ? number : NumberSpelling.COMMA.parse(text);
    }

    /** What to tell the user, for a file with those columns. */
    List<String> findings(List<String> names) {
        List<String> units = new ArrayList<>();
        String totals = null;
        boolean numbersInFirst = false;
        boolean gapInLast = false;
        for (int i = 0; i < sums.size(); i++) {
            gapInLast |= text(last, i).isEmpty();
        }
        for (int i = 0; i < sums.size(); i++) {
            Sum sum = sums.get(i);
            String top = text(first, i);
            numbersInFirst |= number(top) != null;
            if (sum.words == 0
                    && sum.numbers > 1
                    && !top.isEmpty()
                    && number(top) == null
                    && !MISSING.matcher(top).matches()) {
                units.add("'" + top + "' in " + names.get(i));
            }
            if (rows > 1 && TOTAL.matcher(text(last, i)).matches()) {
                totals = "it says '" + text(last, i) + "'";
            } else if (totals == null
                    && gapInLast
                    && rows <= SUMMED_ROWS
                    && sum.numbers > FEWEST_SUMMED
                    && sum.latest != null
                    && sum.latest.signum() != 0
                    && sum.latest.compareTo(sum.above) == 0) {
                totals = "its " + names.get(i) + " is the sum of those above";
            }
        }
        List<String> findings = new ArrayList<>();
        if (!units.isEmpty() && !numbersInFirst) {
            findings.add("line " + firstLine + " looks like a row of units (" + String.join(", ", units)
                    + "); it is read as data, so those columns are not numbers");
        }
        if (totals != null) {
            findings.add("line " + lastLine + " looks like a row of totals (" + totals
                    + "); it is read as data, so a sum would count it too");
        }
        return findings;
    }
}
