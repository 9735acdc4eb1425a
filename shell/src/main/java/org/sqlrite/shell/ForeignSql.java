package org.sqlrite.shell;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Expressions and queries as another database's catalog gives them back, respelt for this one. */
final class ForeignSql {
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:\\\\|(\\p{XDigit}{4})|\\+(\\p{XDigit}{6}))");

    /** For {@code GROUP BY ()}, which H2 adds to a query whose aggregates all have aliases. */
    private static final String ONE_GROUP = "HAVING COUNT(*) >= 0";

    private final Pattern pieces;
    private final Database target;

    private boolean metLike;

    ForeignSql(String schema, Database target) {
        this.target = target;
        this.pieces = Pattern.compile(
                "(?<escaped>U&(?:'(?:[^']++|'')*+'|\"(?:[^\"]++|\"\")*+\"))|(?<schema>(?:"
                        + Pattern.quote(Database.quote(schema)) + "|\\b" + Pattern.quote(schema)
                        + ")\\.)|'[^']*+'|\"[^\"]*+\""
                        + "|(?<whole>\\bGROUP BY \\(\\))|(?<like>\\bLIKE\\b)|(?<now>\\b(?:LOCAL|CURRENT_)(?<clock>TIMESTAMP|TIME)\\b(?:\\(\\d\\))?)");
    }

    /** Drops the schema's name, and spells out Unicode escapes and the standard's other names for now. */
    String translate(String sql) {
        Matcher piece = pieces.matcher(sql);
        StringBuilder result = new StringBuilder();
        while (piece.find()) {
            metLike |= piece.group("like") != null;
            String text = piece.group("escaped") != null
                    ? unescape(piece.group().substring("U&".length()))
                    : piece.group("schema") != null
                            ? ""
                            : piece.group("now") != null ? "CURRENT_" + piece.group("clock") : piece.group();
            piece.appendReplacement(result, piece.group("whole") != null ? ONE_GROUP : Matcher.quoteReplacement(text));
        }
        return piece.appendTail(result).toString();
    }

    /** Whether anything translated has a LIKE that will ignore case here, as it does not in the standard. */
    boolean changesLike() throws SQLException {
        return metLike && target.strings("SELECT 'a' LIKE 'A'").contains("1");
    }

    private static String unescape(String quoted) {
        return ESCAPE.matcher(quoted).replaceAll(escape -> {
            String digits = escape.group(1) != null ? escape.group(1) : escape.group(2);
            return Matcher.quoteReplacement(digits == null ? "\\" : Character.toString(Integer.parseInt(digits, 16)));
        });
    }

    /** Why a translated expression over those columns cannot be computed here, or null if it can. */
    @Nullable
    String objection(String expression, List<String> columns) {
        String row =
                columns.stream().map(name -> "NULL AS " + Database.quote(name)).collect(Collectors.joining(", "));
        try (PreparedStatement query =
                target.connection().prepareStatement("SELECT (" + expression + ") FROM (SELECT " + row + ")")) {
            query.getMetaData();
            return null;
        } catch (SQLException refused) {
            return refused.getMessage() + ", in " + expression;
        }
    }
}
