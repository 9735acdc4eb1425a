package org.sqlrite.shell;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the user said about a file to import. Whatever is null is worked out from the file. */
record ImportOptions(
        Path file,
        String table,
        @Nullable Format format,
        @Nullable Charset encoding,
        @Nullable Character delimiter,
        @Nullable NumberSpelling decimal,
        @Nullable DateSpelling dates,
        @Nullable Integer skip,
        Set<String> nulls,
        boolean header) {

    /** The kinds of file. */
    enum Format {
        CSV,
        TSV,
        JSONL
    }

    /** @param separator what {@code .separator} has set */
    static ImportOptions from(Arguments arguments, @Nullable String separator) {
        Set<String> nulls = new HashSet<>();
        for (String markers = arguments.option("--null"); markers != null; markers = arguments.option("--null")) {
            nulls.addAll(List.of(markers.split(",", -1)));
        }
        Format format = arguments.flag("--csv") ? Format.CSV : arguments.option("--format", Format.class);
        Charset encoding = arguments.encoding();
        String delimiter = arguments.option("--delimiter");
        delimiter = delimiter == null && format == null && separator != null && separator.length() == 1
                ? separator
                : delimiter;
        delimiter = "tab".equals(delimiter) || "\\t".equals(delimiter) || (delimiter == null && format == Format.TSV)
                ? "\t"
                : delimiter;
        NumberSpelling decimal = arguments.option("--decimal", NumberSpelling.class);
        DateSpelling dates = arguments.option("--dates", DateSpelling.class);
        String skip = arguments.option("--skip");
        boolean header = !arguments.flag("--no-header");
        if ((delimiter != null && !delimiter.matches("[^\"]")) || (skip != null && !skip.matches("\\d{1,9}"))) {
            throw arguments.misuse();
        }
        List<String> words = arguments.rest(2, 2);
        if (words.get(0).startsWith("|")) {
            throw new ShellException(
                    ".import runs no commands; pipe the output into the shell, and give - as the file");
        }
        return new ImportOptions(
                Path.of(words.get(0)),
                words.get(1),
                format,
                encoding,
                delimiter == null ? null : delimiter.charAt(0),
                decimal,
                dates,
                skip == null ? null : Integer.valueOf(skip),
                nulls,
                header);
    }
}
