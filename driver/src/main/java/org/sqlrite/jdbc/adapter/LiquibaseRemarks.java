package org.sqlrite.jdbc.adapter;

import liquibase.database.Database;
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
    }
}
