package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.beans.Introspector;
import java.beans.PropertyDescriptor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.sql.Connection;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.sql.ConnectionEvent;
import javax.sql.ConnectionEventListener;
import javax.sql.DataSource;
import javax.sql.PooledConnection;
import org.junit.jupiter.api.Test;
import org.sqlrite.jdbc.SqlriteDataSource;
import org.sqlrite.jdbc.SqlriteDriver;
import org.sqlrite.tck.TestDatabase;

class DataSourceTest extends JdbcFixture {
    @Test
    void everyOptionIsABeanProperty() throws Exception {
        Map<String, PropertyDescriptor> properties = new HashMap<>();
        for (PropertyDescriptor property :
                Introspector.getBeanInfo(SqlriteDataSource.class).getPropertyDescriptors()) {
            properties.put(property.getName().toLowerCase(Locale.ROOT), property);
        }
        for (DriverPropertyInfo option : new SqlriteDriver().getPropertyInfo(db.url(), null)) {
            SqlriteDataSource source = new SqlriteDataSource(db.url());
            PropertyDescriptor property = properties.get(option.name.replace("_", ""));
            property.getWriteMethod().invoke(source, "nonsense");
            assertEquals("nonsense", property.getReadMethod().invoke(source));
            assertTrue(assertState("HY024", source::getConnection).getMessage().startsWith(option.name));
        }
    }

    @Test
    void aDataSourceSurvivesSerialisation() throws Exception {
        SqlriteDataSource source = new SqlriteDataSource();
        assertState("08001", source::getConnection);
        source.setUrl(db.url());
        source.setBusyTimeout("77");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(source);
        DataSource copy =
                (DataSource) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        try (Connection opened = copy.getConnection("any", "")) {
            assertEquals(List.of("77"), TestDatabase.query(opened, "PRAGMA busy_timeout"));
        }
    }

    @Test
    void aPooledConnectionIsResetAndReportedWhenItsHandleCloses() throws SQLException {
        List<String> events = new ArrayList<>();
        PooledConnection pooled = new SqlriteDataSource("jdbc:sqlrite::memory:").getPooledConnection();
        pooled.addConnectionEventListener(new ConnectionEventListener() {
            @Override
            public void connectionClosed(ConnectionEvent event) {
                events.add("closed");
            }

            @Override
            public void connectionErrorOccurred(ConnectionEvent event) {
                events.add(event.getSQLException().getSQLState());
            }
        });
        Connection first = pooled.getConnection();
        TestDatabase.execute(first, "CREATE TABLE t (x)", "BEGIN", "INSERT INTO t VALUES (1)");
        Statement left = first.createStatement();
        first.close();
        first.close();
        Connection second = pooled.getConnection();
        assertState("08003", () -> left.execute("SELECT 1"));
        assertTrue(second.getAutoCommit());
        assertEquals(List.of(), TestDatabase.query(second, "SELECT * FROM t"));
        Connection third = pooled.getConnection();
        assertTrue(second.isClosed());
        pooled.close();
        assertTrue(third.isClosed());
        assertFails(pooled::getConnection);
        assertEquals(List.of("closed", "08003"), events);
    }
}
