/** The SQLRite JDBC driver with its engine, of which only the public API is exported. */
module org.sqlrite.jdbc {
    requires transitive java.sql;
    requires com.sun.jna;

    exports org.sqlrite.jdbc;

    provides java.sql.Driver with
            org.sqlrite.jdbc.SqlriteDriver;
}
