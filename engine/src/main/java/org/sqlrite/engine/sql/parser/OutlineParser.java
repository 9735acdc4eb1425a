package org.sqlrite.engine.sql.parser;

import java.util.Arrays;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserTokenManager;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.Token;
import net.sf.jsqlparser.parser.feature.FeatureConfiguration;
import org.sqlrite.engine.sql.parser.Outline.Piece;

/**
 * JSqlParser over the pieces of an {@link Outline}. It is given all its tokens beforehand, so it has no lexer, whose tables
 * take long to load.
 */
final class OutlineParser extends CCJSqlParser {
    /** JSqlParser has no constant for this token. */
    private static final int PLUS =
            Arrays.asList(CCJSqlParserConstants.tokenImage).indexOf("\"+\"");

    private static final Piece[] BY_CODE = new Piece[128];

    static {
        for (Piece piece : Piece.values()) {
            BY_CODE[piece.code] = piece;
        }
    }

    private final FeatureConfiguration features = new FeatureConfiguration();
    private final int[] counts = new int[BY_CODE.length];
    private Token last = token;
    private int index;

    OutlineParser(String shape) {
        super((CCJSqlParserTokenManager) null);
        for (; index < shape.length(); index++) {
            expand(BY_CODE[shape.charAt(index)]);
        }
        emit(CCJSqlParserConstants.EOF, "");
        // However far it looks ahead, it never asks for another token.
        last.next = last;
    }

    /** The index of the piece that the next token came from. */
    int nextPiece() {
        return getToken(1).beginColumn;
    }

    @Override
    public FeatureConfiguration getConfiguration() {
        return features;
    }

    /** Only the place of an error is of use, since its tokens are not the statement's. */
    @Override
    public ParseException generateParseException(String location) {
        return new ParseException();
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
        last.next = new Token(kind, image);
        last = last.next;
        last.beginColumn = index;
    }
}
