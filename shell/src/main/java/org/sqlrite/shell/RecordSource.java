package org.sqlrite.shell;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file of records that can be read more than once. */
interface RecordSource {
    /** One field. Only a field that the file does not type may turn out to be a number or a truth value. */
    record Field(String text, Kind kind) {
        /** Whether it is a value only to a column of text. */
        boolean isBlank() {
            return kind == Kind.UNTYPED && text.isBlank();
        }
    }

    /** What the file itself says about a field. */
    enum Kind {
        UNTYPED,
        STRING,
        JSON
    }

    /** Takes a record, in which an empty field is null. The list may be shorter than {@link #columns}. */
    interface Sink {
        void accept(List<@Nullable Field> record, long line) throws SQLException;
    }

    /** The column names. For JSON Lines they are only complete after one {@link #read}. */
    List<String> columns();

    /** The spelling of numbers that the file's form makes likely, if any. */
    @Nullable
    NumberSpelling usualNumbers();

    /** Whether commas divide things in this file, so that 3,12 may be two numbers as well as one. */
    default boolean dividesByCommas() {
        return false;
    }

    void read(Sink sink) throws IOException, SQLException;
}
