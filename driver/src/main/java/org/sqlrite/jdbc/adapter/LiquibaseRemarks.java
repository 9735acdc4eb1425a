package org.sqlrite.jdbc.adapter;

import java.util.Objects;
import liquibase.database.Database;
import liquibase.sql.Sql;
import liquibase.sql.UnparsedSql;
import liquibase.sqlgenerator.SqlGeneratorChain;
import liquibase.sqlgenerator.core.SetColumnRemarksGenerator;
import liquibase.sqlgenerator.core.SetTableRemarksGenerator;
import liquibase.sqlgenerator.core.SetViewRemarksGenerator;
import liquibase.statement.core.SetColumnRemarksStatement;
import liquibase.statement.core.SetTableRemarksStatement;
import liquibase.statement.core.SetViewRemarksStatement;

/** Has Liquibase write COMMENT ON for remarks, which it passes over for a database that it does not know. */
public final class LiquibaseRemarks {
    private LiquibaseRemarks() {}

    /** Of a table. */
    public static final class OfTable extends SetTableRemarksGenerator {
        @Override
        public boolean supports(SetTableRemarksStatement statement, Database database) {
            return database instanceof LiquibaseDatabase;
        }
    }

    /** Of a column. */
    public static final class OfColumn extends SetColumnRemarksGenerator {
        @Override
        public boolean supports(SetColumnRemarksStatement statement, Database database) {
            return database instanceof LiquibaseDatabase;
        }
    }

    /** Of a view. */
    public static final class OfView extends SetViewRemarksGenerator {
        @Override
        public boolean supports(SetViewRemarksStatement statement, Database database) {
            return database instanceof LiquibaseDatabase;
        }

        @Override
        @SuppressWarnings("rawtypes") // As Liquibase declares it.
        public Sql[] generateSql(SetViewRemarksStatement statement, Database database, SqlGeneratorChain chain) {
            String remarks = database.escapeStringForDatabase(Objects.requireNonNullElse(statement.getRemarks(), ""));
            String sql = "COMMENT ON VIEW " + database.escapeViewName(null, null, statement.getViewName()) + " IS '"
                    + remarks + "'";
            return new Sql[] {new UnparsedSql(sql, getAffectedTable(statement))};
        }
    }
}
