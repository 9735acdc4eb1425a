package org.sqlrite.engine.pager;

/** What each 64-bit cell of the {@code -shm} file holds. A member is named by its ticket, and nobody by 0. */
final class Cells {
    static final int MAGIC = 0;
    /** The keys of the database file and of this one, which show that a file was replaced or copied. */
    static final int DATABASE_KEY = 1;

    static final int OWN_KEY = 2;
    static final int TICKETS_GIVEN = 3;
    static final int SLOTS_USED = 4;
    /** Counts the times that a program which is no member was found to have changed the files. */
    static final int ERA = 5;
    /** The member that holds the locks on the database and its WAL. */
    static final int LOCK_HOLDER = 6;
    /** Which of a slot's two counts new readers add to. */
    static final int PHASE = 7;

    /** The commit counter: checkpoints so far, and where the last visible commit ends in the WAL. */
    static final int PROGRESS = 8;
    /** What that was just before the last checkpoint. */
    static final int CHECKPOINTED = 9;
    /** The salt in the WAL's header. */
    static final int SALT = 10;

    static final int TURN = 11;
    /** A member that waits for the turn, and the time in milliseconds at which it last looked. */
    static final int NEXT = 12;

    static final int NEXT_LOOKED = 13;
    static final int LAST_WRITER = 14;
    /** What lies past the last commit in the WAL: see {@link SharedTurn}. */
    static final int TAIL = 15;

    /** The generation in the main file's stamp, or 0; and the one that a checkpoint is about to write there. */
    static final int GENERATION = 16;

    static final int NEXT_GENERATION = 17;

    /** A member that is about to become the {@link #LOCK_HOLDER}, and may have the locks already. */
    static final int LOCK_TAKER = 18;

    static final int FIRST_SLOT = 32;
    static final int SLOT_CELLS = 8;

    // Within a slot.
    static final int TICKET = 0;
    static final int PROCESS_ID = 1;
    static final int PROCESS_START = 2;
    static final int ROLE = 3;
    /** Two counts of open snapshots. */
    static final int READERS = 4;

    private Cells() {}
}
