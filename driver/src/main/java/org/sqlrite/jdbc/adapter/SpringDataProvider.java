package org.sqlrite.jdbc.adapter;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jdbc.core.dialect.DialectResolver;
import org.springframework.data.relational.core.dialect.Dialect;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcOperations;

/** Gives Spring Data JDBC its dialect for SQLRite. */
public final class SpringDataProvider implements DialectResolver.JdbcDialectProvider {
    @Override
    public Optional<Dialect> getDialect(JdbcOperations operations) {
        ConnectionCallback<@Nullable Dialect> choice = connection -> Product.isBehind(connection.getMetaData())
                ? new SpringDataDialect(Product.isStandard(connection))
                : null;
        return Optional.ofNullable(operations.execute(choice));
    }
}
