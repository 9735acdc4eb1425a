package org.sqlrite.engine.pager;

/** How the reading of a page from its file ended. */
enum Reading {
    WHOLE,
    /** The file ends before the page does. */
    SHORT,
    /** The page fails its checksum. */
    DAMAGED
}
