package org.sqlrite.engine.index.text;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.pager.PageSource;

/** The rows that match a query, in rowid order. */
public final class Matches {
    private final List<Postings> terms = new ArrayList<>();
    private final boolean all;
    private long rowid;

    public Matches(PageSource pages, int root, TextQuery query, Runnable tick) {
        all = query.all;
        for (int i = 0; i < query.terms.length; i++) {
            terms.add(Postings.of(pages, root, query, i, tick));
        }
    }

    /** Goes to the first match at or after {@code target}, which must not fall from call to call. */
    public boolean advance(long target) {
        return all ? intersect(target) : unite(target);
    }

    public long rowid() {
        return rowid;
    }

    private boolean unite(long target) {
        boolean found = false;
        for (int i = 0; i < terms.size(); i++) {
            Postings term = terms.get(i);
            if (term.advance(target) && (!found || term.rowid < rowid)) {
                rowid = term.rowid;
                found = true;
            }
        }
        return found;
    }

    private boolean intersect(long target) {
        rowid = target;
        for (int agreed = 0, i = 0; agreed < terms.size(); i = (i + 1) % terms.size()) {
            Postings term = terms.get(i);
            if (!term.advance(rowid)) {
                return false;
            }
            agreed = term.rowid == rowid ? agreed + 1 : 1;
            rowid = term.rowid;
        }
        return !terms.isEmpty();
    }
}
