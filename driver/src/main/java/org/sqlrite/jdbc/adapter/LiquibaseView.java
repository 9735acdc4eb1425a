package org.sqlrite.jdbc.adapter;

import java.util.ArrayList;
import java.util.List;
import liquibase.change.ChangeMetaData;
import liquibase.change.DatabaseChange;
import liquibase.change.core.CreateViewChange;
import liquibase.database.Database;
import liquibase.statement.SqlStatement;
import liquibase.statement.core.SetViewRemarksStatement;

/** Liquibase's {@code createView}, which passes over remarks for a database that is not on its list. For others this is the same change. */
@DatabaseChange(
        name = "createView",
        description = "Create a new database view",
        priority = ChangeMetaData.PRIORITY_DEFAULT + 1)
public final class LiquibaseView extends CreateViewChange {
    @Override
    public SqlStatement[] generateStatements(Database database) {
        List<SqlStatement> statements = new ArrayList<>(List.of(super.generateStatements(database)));
        if (database instanceof LiquibaseDatabase && getRemarks() != null) {
            statements.add(new SetViewRemarksStatement(null, null, getViewName(), getRemarks()));
        }
        return statements.toArray(SqlStatement[]::new);
    }
}
