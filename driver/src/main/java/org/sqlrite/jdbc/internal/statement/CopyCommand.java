package org.sqlrite.jdbc.internal.statement;

import java.io.File;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;

/** sqlite-jdbc's {@code backup to FILE} and {@code restore from FILE}. They are not SQL: the file needs no quotes. */
record CopyCommand(boolean restores, String file) {
    private static final Pattern FORM =
            Pattern.compile("(?is)\\s*+(?<verb>backup|restore)\\s++(?:(?<schema>\\S++)\\s++)??(?<link>to|from)\\s++"
                    + "(?:'(?<single>(?:[^']++|'')*+)'|\"(?<double>[^\"]*+)\"|(?<bare>[^\\s;]++))\\s*+;?\\s*+");

    /** The command that the text is, or null. */
    static @Nullable CopyCommand parse(String sql) {
        int start = 0;
        while (start < sql.length() && sql.charAt(start) <= ' ') {
            start++;
        }
        boolean restores = sql.regionMatches(true, start, "restore", 0, "restore".length());
        Matcher form =
                restores || sql.regionMatches(true, start, "backup", 0, "backup".length()) ? FORM.matcher(sql) : null;
        if (form == null || !form.matches() || restores != form.group("link").equalsIgnoreCase("from")) {
            return null;
        } else if (form.group("schema") != null && !form.group("schema").matches("(?i)[\"']?main[\"']?")) {
            throw EngineException.unsupported(form.group("verb") + " of the database " + form.group("schema"));
        }
        String single = form.group("single");
        return new CopyCommand(
                restores,
                single != null
                        ? single.replace("''", "'")
                        : form.group(form.group("bare") != null ? "bare" : "double"));
    }

    void run(Session session, Cancellation cancellation) {
        if (restores) {
            // A file of no bytes opens as a new database, but no backup is ever that short.
            File source = new File(file);
            if (source.isFile() && source.length() == 0) {
                throw new EngineException(ErrorKind.CANNOT_OPEN, "cannot restore from " + file + ": the file is empty");
            }
            session.restore(file, cancellation);
        } else {
            session.backupOver(file, cancellation);
        }
    }
}
