package org.sqlrite.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The text of a CREATE TABLE or CREATE VIRTUAL TABLE, for changing one part and leaving the rest as it was written. */
final class TableText {
    private static final Set<String> CONSTRAINTS = Set.of(
            "CONSTRAINT",
            "PRIMARY",
            "NOT",
            "NULL",
            "UNIQUE",
            "CHECK",
            "DEFAULT",
            "COLLATE",
            "REFERENCES",
            "GENERATED",
            "AS",
            "DEFERRABLE");

    private final String sql;
    /** The tokens of each item of the list in parentheses. */
    private final List<List<Token>> items = new ArrayList<>();

    private record Token(SqlScanner.Kind kind, int start, int end) {}

    TableText(String sql) {
        this.sql = sql;
        int depth = 0;
        for (Token token : tokens(sql)) {
            String word = word(token);
            depth -= word.equals(")") ? 1 : 0;
            if ((depth == 0 && word.equals("(")) || (depth == 1 && word.equals(","))) {
                items.add(new ArrayList<>());
            } else if (depth > 0) {
                items.get(items.size() - 1).add(token);
            }
            depth += word.equals("(") ? 1 : 0;
        }
    }

    /** Without spaces and comments, and with the pieces of a name that has doubled quotes or symbols joined. */
    private static List<Token> tokens(String sql) {
        List<Token> tokens = new ArrayList<>();
        new SqlScanner().scan(sql, new SqlScanner.Listener() {
            @Override
            public void token(SqlScanner.Kind given, int start, int end) {
                SqlScanner.Kind kind = given == SqlScanner.Kind.NUMBER || sql.charAt(start) > Byte.MAX_VALUE
                        ? SqlScanner.Kind.WORD
                        : given;
                Token last = tokens.isEmpty() ? null : tokens.get(tokens.size() - 1);
                if (last != null && last.end == start && last.kind == kind && kind != SqlScanner.Kind.OTHER) {
                    tokens.set(tokens.size() - 1, new Token(kind, last.start, end));
                } else if (kind != SqlScanner.Kind.COMMENT && !Character.isWhitespace(sql.charAt(start))) {
                    tokens.add(new Token(kind, start, end));
                }
            }
        });
        return tokens;
    }

    private String word(Token token) {
        return sql.substring(token.start, token.end).toUpperCase(Locale.ROOT);
    }

    /** Each item of the list as its tokens, in upper case. */
    List<List<String>> items() {
        return items.stream()
                .map(item -> item.stream().map(this::word).toList())
                .toList();
    }

    /** The statement with another type for one column. */
    String withType(int column, String type) {
        List<Token> item = items.get(column);
        int last = 0;
        while (last + 1 < item.size() && !CONSTRAINTS.contains(word(item.get(last + 1)))) {
            last++;
        }
        return sql.substring(0, item.get(0).end) + " " + type + (sql.charAt(item.get(last).end) > '@' ? " " : "")
                + sql.substring(item.get(last).end);
    }

    /** The statement with UNIQUE for its PRIMARY KEY. */
    String withoutPrimaryKey() {
        for (List<Token> item : items) {
            for (int i = 0; i + 1 < item.size(); i++) {
                if (word(item.get(i)).equals("PRIMARY")) {
                    boolean ordered =
                            i + 2 < item.size() && word(item.get(i + 2)).matches("ASC|DESC");
                    return sql.substring(0, item.get(i).start) + "UNIQUE"
                            + sql.substring(item.get(i + (ordered ? 2 : 1)).end);
                }
            }
        }
        return sql;
    }
}
