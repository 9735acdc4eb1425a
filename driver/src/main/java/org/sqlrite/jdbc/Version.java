package org.sqlrite.jdbc;

/** The release, of the driver and the engine alike. */
final class Version {
    static final int MAJOR = 0;
    static final int MINOR = 1;
    static final String TEXT = MAJOR + "." + MINOR + ".0";

    private Version() {}
}
