package org.sqlrite.jdbc.adapter;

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

    @Override
    public @Nullable Dialect resolveDialect(DialectResolutionInfo info) {
        DatabaseMetaData database = info.getDatabaseMetadata();
        try {
            boolean ours = database == null ? Product.NAME.equals(info.getDatabaseName()) : Product.isBehind(database);
            return ours ? new HibernateDialect(info) : null;
        } catch (SQLException e) {
            throw new JDBCException("cannot read the database's name", e);
        }
    }
}
