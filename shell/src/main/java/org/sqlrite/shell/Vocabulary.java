package org.sqlrite.shell;

import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** The words that the prompt knows: it completes them, and colours the keywords. */
final class Vocabulary extends DefaultHighlighter implements Completer {
    /** The standard's keywords, which JDBC leaves out of a driver's own list. */
    private static final String STANDARD =
            "ADD ALL ALTER AND AS ASC BEGIN BETWEEN BY CASCADE CASE CAST CHECK COLLATE COLUMN COMMIT"
                    + " CONSTRAINT CREATE CROSS DEFAULT DELETE DESC DISTINCT DROP ELSE END EXCEPT EXISTS FALSE FILTER FOREIGN FROM FULL GROUP"
                    + " HAVING IN INNER INSERT INTERSECT INTO IS JOIN KEY LEFT LIKE NATURAL NOT NULL ON OR ORDER OUTER OVER PARTITION PRIMARY"
                    + " RECURSIVE REFERENCES RELEASE RIGHT ROLLBACK SAVEPOINT SELECT SET TABLE THEN TRIGGER TRUE UNION UNIQUE UPDATE USING"
                    + " VALUES VIEW WHEN WHERE WINDOW WITH";

    private static final String NAMES = "SELECT name FROM sqlite_master UNION SELECT name FROM sqlite_temp_master UNION"
            + " SELECT c.name FROM pragma_table_list AS t, pragma_table_xinfo(t.name) AS c WHERE t.ncol > 0";

    private final Database database;
    private final Set<String> keywords = new TreeSet<>(List.of(STANDARD.split(" ")));

    Vocabulary(Database database) {
        this.database = database;
    }

    /** Adds the driver's keywords. */
    void load() throws SQLException {
        keywords.addAll(
                List.of(database.connection().getMetaData().getSQLKeywords().split(",\\s*")));
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        if (line.line().startsWith(".") && line.wordIndex() == 0) {
            DotCommands.HELP.keySet().forEach(usage -> candidates.add(new Candidate(DotCommands.nameOf(usage))));
            return;
        }
        keywords.forEach(keyword -> candidates.add(new Candidate(keyword)));
        try {
            for (String name : database.strings(NAMES)) {
                boolean bare = name.matches("[A-Za-z_]\\w*") && !keywords.contains(name.toUpperCase(Locale.ROOT));
                candidates.add(new Candidate(bare ? name : TableWriter.visible(Database.quote(name))));
            }
        } catch (SQLException unreadable) {
            reader.printAbove("Names cannot be completed: " + unreadable.getMessage());
        }
    }

    @Override
    public AttributedString highlight(LineReader reader, String buffer) {
        if (buffer.startsWith(".")
                || reader.getSearchTerm() != null
                || buffer.chars().anyMatch(c -> c < ' ' && c != '\n')) {
            return super.highlight(reader, buffer);
        }
        AttributedStringBuilder coloured = new AttributedStringBuilder();
        new SqlScanner().scan(buffer, new SqlScanner.Listener() {
            @Override
            public void token(SqlScanner.Kind kind, int start, int end) {
                String text = buffer.substring(start, end);
                coloured.styled(style(kind, text), text);
            }
        });
        return coloured.toAttributedString();
    }

    private AttributedStyle style(SqlScanner.Kind kind, String text) {
        return switch (kind) {
            case WORD ->
                keywords.contains(text.toUpperCase(Locale.ROOT))
                        ? AttributedStyle.BOLD.foreground(AttributedStyle.BLUE)
                        : AttributedStyle.DEFAULT;
            case STRING -> AttributedStyle.DEFAULT.foreground(AttributedStyle.GREEN);
            case NUMBER -> AttributedStyle.DEFAULT.foreground(AttributedStyle.MAGENTA);
            case COMMENT -> AttributedStyle.DEFAULT.faint();
            default -> AttributedStyle.DEFAULT;
        };
    }
}
