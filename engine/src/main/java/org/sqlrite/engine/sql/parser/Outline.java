package org.sqlrite.engine.sql.parser;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One nesting level of a query or an expression, reduced to what JSqlParser reads correctly.
 *
 * <pre>
 * SELECT a + 1 AS year, (SELECT ...) FROM t LEFT JOIN u ON t.k IS u.k      as written
 * SELECT i0    AS n0  , i1           FROM t0     JOIN t1 ON x0             as JSqlParser sees it
 * S      i     A  n   , i            F    t      J    t  O  x              its shape
 * </pre>
 *
 * Whatever is nested has been read already and stands in as a numbered placeholder, so JSqlParser's backtracking stays
 * linear and its recursion shallow. Its answer depends on the shape alone, so answers are cached by shape.
 */
final class Outline {
    private static final int CACHED_SHAPES = 4096;
    private static final int CACHED_LENGTH = 128;
    private static final Map<String, Arrangement> CACHE = new ConcurrentHashMap<>();

    /** The pieces of an outline. Those with a lower-case code are placeholders, numbered apart by code. */
    enum Piece {
        SELECT('S'),
        DISTINCT('D'),
        AS('A'),
        COMMA(','),
        FROM('F'),
        JOIN('J'),
        ON('O'),
        WHERE('W'),
        GROUP_BY('G'),
        HAVING('H'),
        CASE('C'),
        WHEN('?'),
        THEN('T'),
        ELSE('E'),
        END('Z'),
        AND('&'),
        OR('|'),
        /** Joins the operands and operators that {@link Chain} will rank. */
        LINK('+'),
        ITEM('i'),
        NAME('n'),
        TABLE('t'),
        USING('u'),
        VALUE('x');

        final char code;

        Piece(char code) {
            this.code = code;
        }
    }

    private final Tokens tokens;
    private final StringBuilder shape = new StringBuilder(32);
    private int[] positions = new int[16];

    Outline(Tokens tokens) {
        this.tokens = tokens;
    }

    /** Adds a piece that starts at the next token. */
    void add(Piece piece) {
        add(piece, tokens.position());
    }

    void add(Piece piece, int position) {
        if (shape.length() == positions.length) {
            positions = Arrays.copyOf(positions, 2 * positions.length);
        }
        positions[shape.length()] = position;
        shape.append(piece.code);
    }

    /** Has JSqlParser arrange the pieces. The first piece decides which kind of layout results. */
    Arrangement arrange() {
        String key = shape.toString();
        Arrangement layout = CACHE.get(key);
        if (layout == null) {
            layout = Grammar.arrange(key);
            if (key.length() <= CACHED_LENGTH) {
                if (CACHE.size() >= CACHED_SHAPES) {
                    CACHE.clear();
                }
                CACHE.put(key, layout);
            }
        }
        if (layout instanceof Arrangement.Rejected rejected) {
            int piece = rejected.piece();
            throw tokens.errorAt(piece < key.length() ? positions[piece] : tokens.position(), "not expected here");
        }
        return layout;
    }
}
