package org.sqlrite.jdbc.adapter;

import liquibase.database.Database;
import liquibase.snapshot.SnapshotGenerator;
import liquibase.snapshot.jvm.SequenceSnapshotGenerator;
import liquibase.statement.SqlStatement;
import liquibase.statement.core.RawParameterizedSqlStatement;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Schema;

/** Reads sequences for Liquibase's snapshots. Those of identity columns are part of their tables. */
@SuppressWarnings({"unchecked", "rawtypes"}) // Liquibase's own signatures are unchecked.
public final class LiquibaseSequences extends SequenceSnapshotGenerator {
    @Override
    public int getPriority(Class<? extends DatabaseObject> type, Database database) {
        int standard = super.getPriority(type, database);
        return database instanceof LiquibaseDatabase && standard != PRIORITY_NONE
                ? standard + PRIORITY_DATABASE
                : PRIORITY_NONE;
    }

    @Override
    public Class<? extends SnapshotGenerator>[] replaces() {
        return new Class[] {SequenceSnapshotGenerator.class};
    }

    @Override
    protected SqlStatement getSelectSequenceStatement(Schema schema, Database database) {
        return new RawParameterizedSqlStatement(
                "SELECT sequence_name, start_value, minimum_value AS min_value, maximum_value AS max_value,"
                        + " increment AS increment_by, cache AS cache_size, iif(cycle_option = 'YES', 'true', 'false') AS will_cycle"
                        + " FROM information_schema.sequences WHERE is_identity = 'NO'");
    }
}
