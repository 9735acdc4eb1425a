package org.sqlrite.shell;

import java.sql.Types;
import java.util.Locale;

/** The type here for a column that another database's metadata describes, and the way to read it. */
record JdbcColumnType(String name, ValueReader reader) {
    /** Lengths and precisions beyond this are how drivers say that there is no limit. */
    private static final int LONGEST = 65_535;

    private static final int MOST_DIGITS = 999;

    static JdbcColumnType of(CatalogRows.Row column) {
        String own = column.get("TYPE_NAME").toUpperCase(Locale.ROOT);
        int size = column.number("COLUMN_SIZE");
        int scale = column.number("DECIMAL_DIGITS");
        // The standard dialect rounds a time to the digits that its type has.
        String digits = column.get("DECIMAL_DIGITS").matches("\\d") ? "(" + scale + ")" : "(9)";
        if (own.matches("UUID|JSONB?") || own.startsWith("ENUM")) {
            return new JdbcColumnType(own.startsWith("ENUM") ? "TEXT" : own, ValueReader.TEXT);
        } else if (own.equals("TIMESTAMPTZ")) {
            return new JdbcColumnType(own + digits, ValueReader.INSTANT);
        }
        return switch (column.number("DATA_TYPE")) {
            case Types.BOOLEAN -> new JdbcColumnType("BOOLEAN", ValueReader.TRUTH);
            case Types.BIT ->
                size > 1
                        ? new JdbcColumnType("TEXT", ValueReader.FOREIGN)
                        : new JdbcColumnType("BOOLEAN", ValueReader.TRUTH);
            case Types.TINYINT -> new JdbcColumnType("TINYINT", ValueReader.OBJECT);
            case Types.SMALLINT -> new JdbcColumnType("SMALLINT", ValueReader.OBJECT);
            case Types.INTEGER -> new JdbcColumnType("INTEGER", ValueReader.OBJECT);
            case Types.BIGINT -> new JdbcColumnType("BIGINT", ValueReader.OBJECT);
            case Types.REAL -> new JdbcColumnType("REAL", ValueReader.OBJECT);
            case Types.FLOAT, Types.DOUBLE -> new JdbcColumnType("DOUBLE", ValueReader.OBJECT);
            case Types.DECIMAL, Types.NUMERIC -> {
                boolean fixed =
                        !own.equals("DECFLOAT") && size > 0 && size <= MOST_DIGITS && scale >= 0 && scale <= size;
                yield new JdbcColumnType(
                        fixed ? "DECIMAL(" + size + "," + scale + ")" : "DECIMAL", ValueReader.DECIMAL);
            }
            case Types.CHAR, Types.NCHAR, Types.VARCHAR, Types.NVARCHAR ->
                new JdbcColumnType(size > 0 && size <= LONGEST ? "VARCHAR(" + size + ")" : "VARCHAR", ValueReader.TEXT);
            case Types.LONGVARCHAR, Types.LONGNVARCHAR, Types.CLOB, Types.NCLOB, Types.SQLXML ->
                new JdbcColumnType("TEXT", ValueReader.TEXT);
            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB, Types.JAVA_OBJECT ->
                new JdbcColumnType("BLOB", ValueReader.BYTES);
            case Types.DATE -> new JdbcColumnType("DATE", ValueReader.DATE);
            case Types.TIME ->
                own.equals("TIMETZ")
                        ? new JdbcColumnType("TEXT", ValueReader.TEXT)
                        : new JdbcColumnType("TIME" + digits, ValueReader.TIME);
            case Types.TIME_WITH_TIMEZONE -> new JdbcColumnType("TIME WITH TIME ZONE", ValueReader.TEXT);
            case Types.TIMESTAMP -> new JdbcColumnType("TIMESTAMP" + digits, ValueReader.TIMESTAMP);
            case Types.TIMESTAMP_WITH_TIMEZONE ->
                new JdbcColumnType("TIMESTAMP" + digits + " WITH TIME ZONE", ValueReader.INSTANT);
            default -> new JdbcColumnType("TEXT", ValueReader.FOREIGN);
        };
    }
}
