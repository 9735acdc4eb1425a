package org.sqlrite.shell;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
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
        boolean header) {

    /** The kinds of file. */
    enum Format {
        CSV,
        TSV,
        JSONL
    }

    static ImportOptions from(Arguments arguments) {
        Format format = arguments.flag("--csv") ? Format.CSV : arguments.option("--format", Format.class);
        Charset encoding = arguments.encoding();
        String delimiter = arguments.option("--delimiter");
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
        return new ImportOptions(
                Path.of(words.get(0)),
                words.get(1),
                format,
                encoding,
                delimiter == null ? null : delimiter.charAt(0),
                decimal,
                dates,
                skip == null ? null : Integer.valueOf(skip),
                header);
    }
}
