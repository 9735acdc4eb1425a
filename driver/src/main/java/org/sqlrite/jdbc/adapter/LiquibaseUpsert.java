package org.sqlrite.jdbc.adapter;

import liquibase.database.Database;
import liquibase.sqlgenerator.core.InsertOrUpdateGeneratorSQLite;
import liquibase.statement.core.InsertOrUpdateStatement;

/** Writes Liquibase's {@code loadUpdateData} as it does for SQLite. */
public final class LiquibaseUpsert extends InsertOrUpdateGeneratorSQLite {
    @Override
    public boolean supports(InsertOrUpdateStatement statement, Database database) {
        return database instanceof LiquibaseDatabase;
    }
}
