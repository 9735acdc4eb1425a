package org.sqlrite.jdbc.adapter;

import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.jspecify.annotations.Nullable;

/** Gives Hibernate its dialect for SQLRite. */
public final class HibernateResolver implements DialectResolver {
    private static final long serialVersionUID = 1;

    @Override
    public @Nullable Dialect resolveDialect(DialectResolutionInfo info) {
        return Product.NAME.equals(info.getDatabaseName()) ? new HibernateDialect(info) : null;
    }
}
