package org.sqlrite.jdbc.internal;

/** The release, of the driver and the engine alike. */
public final class Version {
    public static final int MAJOR = 0;
    public static final int MINOR = 2;
    public static final String TEXT = MAJOR + "." + MINOR + ".0";

    private Version() {}
}
