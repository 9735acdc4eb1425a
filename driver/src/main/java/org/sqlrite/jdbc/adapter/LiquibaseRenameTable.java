package org.sqlrite.jdbc.adapter;

import liquibase.database.Database;
import liquibase.sql.Sql;
import liquibase.sql.UnparsedSql;
import liquibase.sqlgenerator.SqlGeneratorChain;
import liquibase.sqlgenerator.core.RenameTableGenerator;
import liquibase.statement.core.RenameTableStatement;

/** Writes Liquibase's {@code renameTable} as {@code ALTER TABLE t RENAME TO u}. */
public final class LiquibaseRenameTable extends RenameTableGenerator {
    @Override
    public int getPriority() {
        return PRIORITY_DATABASE;
    }

    @Override
    public boolean supports(RenameTableStatement statement, Database database) {
        return database instanceof LiquibaseDatabase;
    }

    @Override
    @SuppressWarnings("rawtypes") // As Liquibase declares it.
    public Sql[] generateSql(RenameTableStatement statement, Database database, SqlGeneratorChain chain) {
        String sql = "ALTER TABLE " + database.escapeTableName(null, null, statement.getOldTableName()) + " RENAME TO "
                + database.escapeTableName(null, null, statement.getNewTableName());
        return new Sql[] {new UnparsedSql(sql, getAffectedOldTable(statement), getAffectedNewTable(statement))};
    }
}
