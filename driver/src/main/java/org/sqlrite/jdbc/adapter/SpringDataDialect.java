package org.sqlrite.jdbc.adapter;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.springframework.data.jdbc.core.dialect.JdbcArrayColumns;
import org.springframework.data.jdbc.core.dialect.JdbcDialect;
import org.springframework.data.relational.core.dialect.AnsiDialect;
import org.springframework.data.relational.core.dialect.Escaper;
import org.springframework.data.relational.core.dialect.LimitClause;
import org.springframework.data.relational.core.dialect.LockClause;
import org.springframework.data.relational.core.dialect.PostgresDialect;

/** PostgreSQL's dialect, for its lower-case names and ON CONFLICT, less its own types and clauses. */
final class SpringDataDialect extends PostgresDialect implements JdbcDialect {
    private final boolean standard;

    SpringDataDialect(boolean standard) {
        this.standard = standard;
    }
    /** Overrides a method of Spring Data 4, which chooses the form of an upsert by this name. */
    public String getName() {
        return "Postgres";
    }

    @Override
    public LimitClause limit() {
        return AnsiDialect.INSTANCE.limit();
    }

    @Override
    public LockClause lock() {
        return AnsiDialect.INSTANCE.lock();
    }

    /** Spring Data writes no ESCAPE clause, and each dialect has one character that escapes without it. */
    @Override
    public Escaper getLikeEscaper() {
        return Escaper.of(standard ? '\\' : (char) 0xFFFF);
    }

    @Override
    public JdbcArrayColumns getArraySupport() {
        return JdbcArrayColumns.Unsupported.INSTANCE;
    }

    @Override
    public Set<Class<?>> simpleTypes() {
        return Set.of(UUID.class);
    }

    @Override
    public Collection<Object> getConverters() {
        return List.of();
    }

    @Override
    public boolean supportsSingleQueryLoading() {
        return false;
    }
}
