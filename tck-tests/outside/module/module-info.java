module outside {
    requires java.sql;
    requires net.sf.jsqlparser;
    requires org.sqlrite.jdbc;
}
