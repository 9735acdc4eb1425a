package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import org.junit.jupiter.api.Test;

class DriverConformanceTest extends JdbcFixture {
    @Test
    void aForeignUrlIsDeclinedWithoutAnError() throws SQLException {
        Driver driver = DriverManager.getDriver(db.url());
        assertTrue(driver.acceptsURL(db.url()));
        assertFalse(driver.acceptsURL("jdbc:other:x"));
        assertNull(driver.connect("jdbc:other:x", new Properties()));
    }

    @Test
    void aNullUrlIsAnError() throws SQLException {
        Driver driver = DriverManager.getDriver(db.url());
        assertFails(() -> driver.connect(null, new Properties()));
    }

    @Test
    void theDriverAndTheMetadataAgreeOnTheVersion() throws SQLException {
        Driver driver = DriverManager.getDriver(db.url());
        assertEquals(driver.getMajorVersion(), connection.getMetaData().getDriverMajorVersion());
        assertEquals(driver.getMinorVersion(), connection.getMetaData().getDriverMinorVersion());
    }
}
