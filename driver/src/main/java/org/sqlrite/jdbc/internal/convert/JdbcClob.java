package org.sqlrite.jdbc.internal.convert;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.jdbc.internal.Errors;

/** Text as a Clob or NClob. Changing it changes no row: give it to a setter for that. */
public final class JdbcClob extends LargeObject implements NClob {
    private final StringBuilder text;

    public JdbcClob(String text) {
        this.text = new StringBuilder(text);
    }

    @Override
    public synchronized int size() {
        return text.length();
    }

    @Override
    public synchronized String getSubString(long position, int length) throws SQLException {
        return text.substring(offset(position), end(position, length));
    }

    @Override
    public synchronized Reader getCharacterStream() throws SQLException {
        return getCharacterStream(1, length());
    }

    @Override
    public synchronized Reader getCharacterStream(long position, long length) throws SQLException {
        return new StringReader(text.substring(offset(position), exactEnd(position, length)));
    }

    @Override
    public InputStream getAsciiStream() throws SQLException {
        return new ByteArrayInputStream(getSubString(1, Integer.MAX_VALUE).getBytes(StandardCharsets.US_ASCII));
    }

    @Override
    public synchronized long position(String pattern, long start) throws SQLException {
        int found = text.indexOf(Errors.required(pattern, "the pattern"), searchFrom(start));
        return found < 0 ? -1 : found + 1L;
    }

    @Override
    public long position(Clob pattern, long start) throws SQLException {
        return position(Errors.required(pattern, "the pattern").getSubString(1, (int) pattern.length()), start);
    }

    @Override
    public int setString(long position, String data) throws SQLException {
        return setString(position, data, 0, Errors.required(data, "the text").length());
    }

    @Override
    public synchronized int setString(long position, String data, int from, int count) throws SQLException {
        checkSlice(from, count, Errors.required(data, "the text").length());
        if ((long) offset(position) + count > Limits.VALUE_BYTES) {
            throw Errors.of(ErrorKind.TOO_BIG, "the text exceeds the limit of " + Limits.VALUE_BYTES + " characters");
        }
        text.replace(offset(position), end(position, count), data.substring(from, from + count));
        return count;
    }

    @Override
    public OutputStream setAsciiStream(long position) throws SQLException {
        Writer writer = setCharacterStream(position);
        return new OutputStream() {
            @Override
            public void write(int oneByte) throws IOException {
                writer.write(oneByte & 0xFF);
            }
        };
    }

    @Override
    public Writer setCharacterStream(long position) throws SQLException {
        offset(position);
        return new Writer() {
            private long next = position;

            @Override
            public void write(char[] data, int from, int count) throws IOException {
                try {
                    next += setString(next, new String(data, from, count));
                } catch (SQLException e) {
                    throw new IOException(e.getMessage(), e);
                }
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public synchronized void truncate(long length) throws SQLException {
        text.setLength(exactEnd(1, length));
    }
}
