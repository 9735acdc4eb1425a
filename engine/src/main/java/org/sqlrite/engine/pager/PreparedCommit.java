package org.sqlrite.engine.pager;

import java.util.List;

/**
 * A commit whose frames are written, with every object that making it visible needs. It can still be taken back.
 *
 * @param versions one for each page that it changes
 * @param live the states that can be read before it
 * @param logged whether it wrote to the WAL at all
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and a commit may have millions of pages.
record PreparedCommit(State state, int[] pages, PageVersion[] versions, List<State> live, boolean logged) {}
