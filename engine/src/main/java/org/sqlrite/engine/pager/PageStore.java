package org.sqlrite.engine.pager;

/** Pages that can be changed, by one thread at a time. */
public interface PageStore extends PageSource {
    /** How many calls of {@link #edit} and {@link #allocate} an image stays writable for. */
    int EDIT_WINDOW = 32;

    /**
     * The image of a page, to be changed in place. It may be spilled after {@link #EDIT_WINDOW} further edits, and must
     * be asked for again after a savepoint is set or rolled back to.
     */
    byte[] edit(int page);

    /** A page of zeros, from the freelist if it has one. */
    int allocate();

    void free(int page);

    /**
     * A number that changes whenever a page may have left the structure it was part of, by being freed or by a
     * rollback. Until then, a remembered page number still belongs to the same tree.
     */
    long epoch();

    /** What {@link Header#isExtended} says of its header. */
    default boolean isExtended() {
        return header().isExtended();
    }
}
