package org.sqlrite.engine.sql.parser;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserTokenManager;
import net.sf.jsqlparser.parser.SimpleCharStream;
import net.sf.jsqlparser.parser.StringProvider;
import net.sf.jsqlparser.parser.Token;
import org.sqlrite.engine.sql.parser.Outline.Piece;

/** Stands in for JSqlParser's lexer and gives it the pieces of an {@link Outline} as tokens. */
final class TokenFeed extends CCJSqlParserTokenManager {
    /** JSqlParser has no constant for this token. */
    private static final int PLUS =
            Arrays.asList(CCJSqlParserConstants.tokenImage).indexOf("\"+\"");

    private static final Piece[] BY_CODE = new Piece[128];

    static {
        for (Piece piece : Piece.values()) {
            BY_CODE[piece.code] = piece;
        }
    }

    private final String shape;
    private final Deque<Token> pending = new ArrayDeque<>();
    private final int[] counts = new int[BY_CODE.length];
    private int index;

    TokenFeed(String shape) {
        super(new SimpleCharStream(new StringProvider(" "), 1, 1, 1));
        this.shape = shape;
    }

    /** The index of the piece that a token came from. */
    static int piece(Token token) {
        return token.beginColumn;
    }

    @Override
    public Token getNextToken() {
        if (pending.isEmpty()) {
            if (index == shape.length()) {
                emit(CCJSqlParserConstants.EOF, "");
            } else {
                expand(BY_CODE[shape.charAt(index)]);
                index++;
            }
        }
        return pending.removeFirst();
    }

    private void expand(Piece piece) {
        switch (piece) {
            case SELECT -> emit(CCJSqlParserConstants.K_SELECT, "SELECT");
            case DISTINCT -> emit(CCJSqlParserConstants.K_DISTINCT, "DISTINCT");
            case AS -> emit(CCJSqlParserConstants.K_AS, "AS");
            case COMMA -> emit(CCJSqlParserConstants.K_COMMA, ",");
            case FROM -> emit(CCJSqlParserConstants.K_FROM, "FROM");
            case JOIN -> emit(CCJSqlParserConstants.K_JOIN, "JOIN");
            case ON -> emit(CCJSqlParserConstants.K_ON, "ON");
            case WHERE -> emit(CCJSqlParserConstants.K_WHERE, "WHERE");
            case HAVING -> emit(CCJSqlParserConstants.K_HAVING, "HAVING");
            case CASE -> emit(CCJSqlParserConstants.K_CASE, "CASE");
            case WHEN -> emit(CCJSqlParserConstants.K_WHEN, "WHEN");
            case THEN -> emit(CCJSqlParserConstants.K_THEN, "THEN");
            case ELSE -> emit(CCJSqlParserConstants.K_ELSE, "ELSE");
            case END -> emit(CCJSqlParserConstants.K_END, "END");
            case AND -> emit(CCJSqlParserConstants.K_AND, "AND");
            case OR -> emit(CCJSqlParserConstants.K_OR, "OR");
            case LINK -> emit(PLUS, "+");
            case GROUP_BY -> {
                emit(CCJSqlParserConstants.K_GROUP, "GROUP");
                emit(CCJSqlParserConstants.K_BY, "BY");
            }
            case USING -> {
                emit(CCJSqlParserConstants.K_USING, "USING");
                emit(CCJSqlParserConstants.OPENING_BRACKET, "(");
                placeholder(piece);
                emit(CCJSqlParserConstants.CLOSING_BRACKET, ")");
            }
            case ITEM, NAME, TABLE, VALUE -> placeholder(piece);
        }
    }

    private void placeholder(Piece piece) {
        emit(CCJSqlParserConstants.S_IDENTIFIER, piece.code + Integer.toString(counts[piece.code]++));
    }

    private void emit(int kind, String image) {
        Token token = new Token(kind, image);
        token.beginColumn = index;
        pending.addLast(token);
    }
}
