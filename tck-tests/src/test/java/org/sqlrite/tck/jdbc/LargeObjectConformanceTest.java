package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.util.List;
import java.util.SplittableRandom;
import javax.xml.transform.dom.DOMResult;
import javax.xml.transform.dom.DOMSource;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LargeObjectConformanceTest extends JdbcFixture {
    private interface Setter {
        void set(PreparedStatement update, byte @Nullable [] bytes) throws SQLException;
    }

    @BeforeEach
    void table() throws SQLException {
        db.execute("CREATE TABLE L (B BLOB, C CLOB)", "INSERT INTO L VALUES (X'FF', 'x')");
    }

    private static @Nullable InputStream stream(byte @Nullable [] bytes) {
        return bytes == null ? null : new ByteArrayInputStream(bytes);
    }

    private @Nullable Blob blob(byte @Nullable [] bytes) throws SQLException {
        if (bytes == null) {
            return null;
        }
        Blob blob = connection.createBlob();
        blob.setBytes(1, bytes);
        return blob;
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 0, 3, 10 << 20})
    void everySetterPairsWithEveryGetter(int size) throws Exception {
        byte[] data = size < 0 ? null : new byte[size];
        int length = Math.max(size, 0);
        List<Setter> setters = List.of(
                (update, bytes) -> update.setBytes(1, bytes),
                (update, bytes) -> update.setObject(1, bytes),
                (update, bytes) -> update.setBinaryStream(1, stream(bytes)),
                (update, bytes) -> update.setBinaryStream(1, stream(bytes), length),
                (update, bytes) -> update.setBinaryStream(1, stream(bytes), (long) length),
                (update, bytes) -> update.setBlob(1, stream(bytes)),
                (update, bytes) -> update.setBlob(1, stream(bytes), length),
                (update, bytes) -> update.setBlob(1, blob(bytes)));
        SplittableRandom random = new SplittableRandom(size);
        PreparedStatement update = connection.prepareStatement("UPDATE L SET B = ?");
        connection.setAutoCommit(false);
        for (Setter setter : setters) {
            if (data != null) {
                random.nextBytes(data);
            }
            setter.set(update, data);
            update.executeUpdate();
            assertArrayEquals(data, row("SELECT B FROM L").getBytes(1));
            InputStream stream = row("SELECT B FROM L").getBinaryStream(1);
            assertArrayEquals(data, stream == null ? null : stream.readAllBytes());
            Blob blob = row("SELECT B FROM L").getBlob(1);
            assertArrayEquals(data, blob == null ? null : blob.getBytes(1, (int) blob.length()));
        }
        connection.commit();
    }

    @Test
    void aStatedLengthTakesOnlyThatMuch() throws SQLException {
        PreparedStatement update = connection.prepareStatement("UPDATE L SET B = ?, C = ?");
        update.setBinaryStream(1, stream(new byte[] {1, 2, 3}), 2);
        update.setCharacterStream(2, new StringReader("abc"), 2);
        update.executeUpdate();
        ResultSet result = row("SELECT * FROM L");
        assertArrayEquals(new byte[] {1, 2}, result.getBytes(1));
        assertEquals("ab", result.getString(2));
    }

    @Test
    void textGoesInAndOutThroughClobsAndReaders() throws Exception {
        String text = "\u00e9\ud83d\ude00".repeat(10_000);
        NClob clob = connection.createNClob();
        try (Writer writer = clob.setCharacterStream(1)) {
            writer.write(text);
        }
        PreparedStatement update = connection.prepareStatement("UPDATE L SET C = ?");
        update.setNClob(1, clob);
        update.executeUpdate();
        assertEquals(text, row("SELECT C FROM L").getClob(1).getSubString(1, text.length()));
        StringWriter read = new StringWriter();
        row("SELECT C FROM L").getCharacterStream(1).transferTo(read);
        assertEquals(text, read.toString());
    }

    @Test
    void asciiStreamsCarryText() throws Exception {
        byte[] ascii = "plain".getBytes(StandardCharsets.US_ASCII);
        PreparedStatement update = connection.prepareStatement("UPDATE L SET C = ?");
        update.setAsciiStream(1, stream(ascii), ascii.length);
        update.executeUpdate();
        assertArrayEquals(ascii, row("SELECT C FROM L").getAsciiStream(1).readAllBytes());
    }

    @Test
    void xmlIsStoredAsText() throws Exception {
        SQLXML written = connection.createSQLXML();
        written.setString("<a>b</a>");
        SQLXML copied = connection.createSQLXML();
        copied.setResult(DOMResult.class)
                .setNode(written.getSource(DOMSource.class).getNode());
        PreparedStatement update = connection.prepareStatement("UPDATE L SET C = ?");
        update.setSQLXML(1, copied);
        update.executeUpdate();
        assertTrue(row("SELECT C FROM L").getSQLXML("C").getString().strip().endsWith("<a>b</a>"));
    }

    @Test
    void aBlobCanBeSearchedEditedAndFreed() throws Exception {
        Blob blob = blob(new byte[] {1, 2, 3, 4});
        assertEquals(3, blob.position(new byte[] {3, 4}, 1));
        assertEquals(-1, blob.position(new byte[] {1}, 2));
        blob.setBytes(4, new byte[] {8, 9});
        assertArrayEquals(new byte[] {3, 8, 9}, blob.getBinaryStream(3, 3).readAllBytes());
        blob.truncate(2);
        assertArrayEquals(new byte[] {1, 2}, blob.getBytes(1, 9));
        blob.free();
        assertFails(blob::length);
    }

    @Test
    void aClobCanBeSearchedAndEdited() throws SQLException {
        Clob clob = connection.createClob();
        clob.setString(1, "hello");
        clob.setString(4, "ping");
        assertEquals(5, clob.position("in", 1));
        clob.truncate(4);
        assertEquals("help", clob.getSubString(1, 9));
    }
}
