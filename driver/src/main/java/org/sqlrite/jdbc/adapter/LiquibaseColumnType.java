package org.sqlrite.jdbc.adapter;

import liquibase.database.Database;
import liquibase.sqlgenerator.core.ModifyDataTypeGenerator;
import liquibase.statement.core.ModifyDataTypeStatement;

/** Writes Liquibase's {@code modifyDataType} as {@code ALTER COLUMN c TYPE t}. */
public final class LiquibaseColumnType extends ModifyDataTypeGenerator {
    @Override
    public int getPriority() {
        return PRIORITY_DATABASE;
    }

    @Override
    public boolean supports(ModifyDataTypeStatement statement, Database database) {
        return database instanceof LiquibaseDatabase;
    }

    @Override
    protected String getPreDataTypeString(Database database) {
        return " TYPE ";
    }
}
