package org.sqlrite.jdbc.internal.convert;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.jdbc.internal.Errors;

/** A blob. Changing it changes no row: give it to a setter for that. */
public final class JdbcBlob extends LargeObject implements Blob {
    private byte[] bytes;
    private int size;

    public JdbcBlob(byte[] bytes) {
        this.bytes = bytes;
        this.size = bytes.length;
    }

    @Override
    public synchronized int size() {
        return size;
    }

    @Override
    public synchronized byte[] getBytes(long position, int length) throws SQLException {
        return Arrays.copyOfRange(bytes, offset(position), end(position, length));
    }

    @Override
    public synchronized InputStream getBinaryStream() throws SQLException {
        return getBinaryStream(1, length());
    }

    @Override
    public synchronized InputStream getBinaryStream(long position, long length) throws SQLException {
        return new ByteArrayInputStream(bytes, offset(position), exactEnd(position, length) - offset(position));
    }

    @Override
    public synchronized long position(byte[] pattern, long start) throws SQLException {
        int length = Errors.required(pattern, "the pattern").length;
        for (int at = searchFrom(start); at <= size - length; at++) {
            if (Arrays.equals(bytes, at, at + length, pattern, 0, length)) {
                return at + 1L;
            }
        }
        return -1;
    }

    @Override
    public long position(Blob pattern, long start) throws SQLException {
        return position(Errors.required(pattern, "the pattern").getBytes(1, (int) pattern.length()), start);
    }

    @Override
    public int setBytes(long position, byte[] data) throws SQLException {
        return setBytes(position, data, 0, Errors.required(data, "the bytes").length);
    }

    @Override
    public synchronized int setBytes(long position, byte[] data, int from, int count) throws SQLException {
        checkSlice(from, count, Errors.required(data, "the bytes").length);
        int offset = offset(position);
        long end = (long) offset + count;
        if (end > Limits.VALUE_BYTES) {
            throw Errors.of(ErrorKind.TOO_BIG, "the blob exceeds the limit of " + Limits.VALUE_BYTES + " bytes");
        } else if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.max(end, Math.min(2L * bytes.length, Limits.VALUE_BYTES)));
        }
        System.arraycopy(data, from, bytes, offset, count);
        size = Math.max(size, (int) end);
        return count;
    }

    @Override
    public OutputStream setBinaryStream(long position) throws SQLException {
        offset(position);
        return new OutputStream() {
            private long next = position;

            @Override
            public void write(int oneByte) throws IOException {
                write(new byte[] {(byte) oneByte}, 0, 1);
            }

            @Override
            public void write(byte[] data, int from, int count) throws IOException {
                try {
                    next += setBytes(next, data, from, count);
                } catch (SQLException e) {
                    throw new IOException(e.getMessage(), e);
                }
            }
        };
    }

    @Override
    public synchronized void truncate(long length) throws SQLException {
        size = exactEnd(1, length);
    }
}
