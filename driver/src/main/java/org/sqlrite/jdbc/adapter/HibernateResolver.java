package org.sqlrite.jdbc.adapter;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import org.hibernate.JDBCException;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.jspecify.annotations.Nullable;

/** Gives Hibernate its dialect for SQLRite. */
public final class HibernateResolver implements DialectResolver {
    private static final long serialVersionUID = 1;

    /**
     * Where a dialect has no sequences, Hibernate counts in tables whose one column is {@code next_val}. A sequence in the
     * place of such a table would start again, and give ids that are taken.
     */
    private static final String KEEPS_ID_TABLES = "SELECT 1 FROM pragma_format WHERE format = 'compatible' UNION ALL"
            + " SELECT 1 FROM pragma_table_list t, pragma_table_info(t.name) c"
            + " WHERE t.type = 'table' AND t.ncol = 1 AND lower(c.name) = 'next_val'";

    @Override
    public @Nullable Dialect resolveDialect(DialectResolutionInfo info) {
        DatabaseMetaData database = info.getDatabaseMetadata();
        if (database == null) {
            return Product.NAME.equals(info.getDatabaseName()) ? new HibernateDialect(info, false, false) : null;
        }
        try {
            if (!Product.isBehind(database)) {
                return null;
            }
            Connection connection = database.getConnection();
            return new HibernateDialect(
                    info, Product.isStandard(connection), !Product.answers(connection, KEEPS_ID_TABLES));
        } catch (SQLException e) {
            throw new JDBCException("cannot read how the database is set up", e);
        }
    }
}
