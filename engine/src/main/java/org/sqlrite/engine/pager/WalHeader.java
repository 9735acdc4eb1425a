package org.sqlrite.engine.pager;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * The start of a {@link FrameLog}.
 *
 * <pre>
 * 0 magic | 8 version u32 | 12 page size u32 | 16 salt u32 | 20 checkpoints u32 | 24 clock high water u64
 * </pre>
 */
record WalHeader(int version, int salt, int checkpoints, long clock) {
    static final int SIZE = 32;
    static final int CURRENT_VERSION = 3;

    static final byte[] MAGIC = "SQLRWAL\0".getBytes(StandardCharsets.US_ASCII);

    static WalHeader fresh() {
        return new WalHeader(CURRENT_VERSION, ThreadLocalRandom.current().nextInt(), 0, 0);
    }

    static WalHeader decode(byte[] bytes, String path) {
        if (!Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw damaged(path, "it does not start like a SQLRite WAL");
        }
        int version = Page.getInt(bytes, 8);
        if (version < 1 || version > CURRENT_VERSION) {
            throw damaged(path, "unsupported WAL format version " + Integer.toUnsignedString(version));
        }
        if (Page.getInt(bytes, 12) != Page.SIZE) {
            throw damaged(path, "unsupported page size " + Integer.toUnsignedString(Page.getInt(bytes, 12)));
        }
        return new WalHeader(version, Page.getInt(bytes, 16), Page.getInt(bytes, 20), Page.getLong(bytes, 24));
    }

    static EngineException damaged(String path, String what) {
        return new EngineException(
                ErrorKind.CORRUPT,
                "the header of the WAL '" + path + "' is damaged: " + what
                        + ". It may hold commits; restore it, or remove it to open the database without them");
    }

    /** A generator of full period: no salt comes back, and recovery can tell the previous one from damage. */
    static int saltAfter(int salt) {
        return salt * 1_664_525 + 1_013_904_223;
    }

    WalHeader next(long newClock) {
        return new WalHeader(CURRENT_VERSION, saltAfter(salt), checkpoints + 1, newClock);
    }

    byte[] encode() {
        byte[] bytes = Arrays.copyOf(MAGIC, SIZE);
        Page.putInt(bytes, 8, version);
        Page.putInt(bytes, 12, Page.SIZE);
        Page.putInt(bytes, 16, salt);
        Page.putInt(bytes, 20, checkpoints);
        Page.putLong(bytes, 24, clock);
        return bytes;
    }
}
