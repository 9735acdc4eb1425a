package org.sqlrite.jdbc.internal.result;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.sqlrite.jdbc.internal.Errors;

/** The type, concurrency and holdability of a statement's results. */
public record ResultMode(int type, int concurrency, int holdability) {
    static final ResultMode PLAIN =
            new ResultMode(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY, ResultSet.HOLD_CURSORS_OVER_COMMIT);
    public static final ResultMode SCROLLING = new ResultMode(
            ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY, ResultSet.HOLD_CURSORS_OVER_COMMIT);

    public static ResultMode plain(int holdability) {
        return holdability == PLAIN.holdability ? PLAIN : new ResultMode(PLAIN.type, PLAIN.concurrency, holdability);
    }

    /** The nearest mode that is supported. */
    public static ResultMode of(int type, int concurrency, int holdability) throws SQLException {
        if (type < ResultSet.TYPE_FORWARD_ONLY || type > ResultSet.TYPE_SCROLL_SENSITIVE) {
            throw Errors.invalid("the result set type", type);
        }
        if (concurrency != ResultSet.CONCUR_READ_ONLY && concurrency != ResultSet.CONCUR_UPDATABLE) {
            throw Errors.invalid("the concurrency", concurrency);
        }
        return new ResultMode(
                Math.min(type, ResultSet.TYPE_SCROLL_INSENSITIVE), concurrency, checkHoldability(holdability));
    }

    public static int checkHoldability(int holdability) throws SQLException {
        if (holdability != ResultSet.HOLD_CURSORS_OVER_COMMIT && holdability != ResultSet.CLOSE_CURSORS_AT_COMMIT) {
            throw Errors.invalid("the holdability", holdability);
        }
        return holdability;
    }

    public static int checkDirection(int direction) throws SQLException {
        if (direction < ResultSet.FETCH_FORWARD || direction > ResultSet.FETCH_UNKNOWN) {
            throw Errors.invalid("the fetch direction", direction);
        }
        return direction;
    }

    public boolean scrolls() {
        return type != ResultSet.TYPE_FORWARD_ONLY;
    }

    public boolean updatable() {
        return concurrency == ResultSet.CONCUR_UPDATABLE;
    }

    public boolean holdable() {
        return holdability == ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }
}
