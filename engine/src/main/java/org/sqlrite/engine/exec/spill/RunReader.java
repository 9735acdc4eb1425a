package org.sqlrite.engine.exec.spill;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.StorageFile;

/**
 * Reads one run of a sort through a buffer. Of an entry that is longer than the buffer it reads only the key, which is
 * all that a merge compares, so that a hundred runs of large rows do not need a hundred rows in memory.
 */
final class RunReader extends Entries {
    private final StorageFile file;
    private final long stop;

    /** The place in the file of the byte after those in the buffer. */
    private long position;

    private int filled;

    RunReader(StorageFile file, long from, long to, int bufferBytes) {
        this.file = file;
        position = from;
        stop = to;
        bytes = new byte[(int) Math.min(bufferBytes, to - from)];
    }

    @Override
    public boolean next() {
        start = filled == 0 ? 0 : end();
        if (start >= filled) {
            position += start - filled;
            start = 0;
            filled = 0;
            if (position == stop) {
                return false;
            }
        }
        require(HEADER);
        require((end() - start <= bytes.length ? end() : keyEnd()) - start);
        return true;
    }

    /** Whether the buffer has the whole of the current entry. */
    boolean hasRecord() {
        return end() <= filled;
    }

    /** Puts the current entry at the start of the array, or of a larger one, and returns the array used. */
    byte[] readWhole(byte[] spare) {
        int length = end() - start;
        byte[] whole = spare.length >= length ? spare : new byte[length];
        read(position - (filled - start), whole, 0, length);
        return whole;
    }

    private void require(int length) {
        if (filled - start >= length) {
            return;
        }
        byte[] target = bytes.length >= length ? bytes : new byte[length];
        System.arraycopy(bytes, start, target, 0, filled - start);
        bytes = target;
        filled -= start;
        start = 0;
        int wanted = (int) Math.min(bytes.length - filled, stop - position);
        read(position, bytes, filled, wanted);
        position += wanted;
        filled += wanted;
    }

    private void read(long at, byte[] into, int offset, int length) {
        if (file.read(at, into, offset, length) != length) {
            throw new EngineException(ErrorKind.IO, "a temporary file of a sort was cut short");
        }
    }
}
