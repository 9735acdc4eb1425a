module outside {
    requires java.sql;
    requires jsqlparser;
    requires org.sqlrite.jdbc;
}
