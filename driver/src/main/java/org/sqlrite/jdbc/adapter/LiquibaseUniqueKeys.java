package org.sqlrite.jdbc.adapter;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import liquibase.database.Database;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.DatabaseException;
import liquibase.snapshot.CachedRow;
import liquibase.snapshot.DatabaseSnapshot;
import liquibase.snapshot.SnapshotGenerator;
import liquibase.snapshot.jvm.UniqueConstraintSnapshotGenerator;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Schema;
import liquibase.structure.core.Table;
import liquibase.structure.core.UniqueConstraint;

/** Reads unique constraints for Liquibase's snapshots, which would otherwise look for an information schema. */
@SuppressWarnings({"unchecked", "rawtypes"}) // Liquibase's own signatures are unchecked.
public final class LiquibaseUniqueKeys extends UniqueConstraintSnapshotGenerator {
    @Override
    public int getPriority(Class<? extends DatabaseObject> type, Database database) {
        int standard = super.getPriority(type, database);
        return database instanceof LiquibaseDatabase && standard != PRIORITY_NONE
                ? standard + PRIORITY_DATABASE
                : PRIORITY_NONE;
    }

    @Override
    public Class<? extends SnapshotGenerator>[] replaces() {
        return new Class[] {UniqueConstraintSnapshotGenerator.class};
    }

    @Override
    protected List<CachedRow> listConstraints(Table table, DatabaseSnapshot snapshot, Schema schema)
            throws DatabaseException {
        return keys(snapshot.getDatabase(), table.getName()).keySet().stream()
                .map(name -> new CachedRow(Map.of("CONSTRAINT_NAME", name, "TABLE_NAME", table.getName())))
                .toList();
    }

    @Override
    protected List<Map<String, ?>> listColumns(UniqueConstraint key, Database database, DatabaseSnapshot snapshot)
            throws DatabaseException {
        List<Map<String, ?>> rows = new ArrayList<>();
        if (key.getName() != null && key.getRelation() != null) {
            for (String column : keys(database, key.getRelation().getName()).getOrDefault(key.getName(), List.of())) {
                rows.add(Map.of("CONSTRAINT_NAME", key.getName(), "COLUMN_NAME", column));
            }
        }
        return rows;
    }

    /** The columns of each unique index that is neither the primary key nor made by CREATE INDEX. */
    private static Map<String, List<String>> keys(Database database, String table) throws DatabaseException {
        Connection db = ((JdbcConnection) database.getConnection()).getUnderlyingConnection();
        Map<String, List<String>> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        try (ResultSet unique = db.getMetaData().getIndexInfo(null, null, table, true, true);
                ResultSet primary = db.getMetaData().getPrimaryKeys(null, null, table);
                PreparedStatement created =
                        db.prepareStatement("SELECT name FROM pragma_index_list(?) WHERE origin = 'c'")) {
            while (unique.next()) {
                keys.computeIfAbsent(unique.getString("INDEX_NAME"), name -> new ArrayList<>())
                        .add(unique.getString("COLUMN_NAME"));
            }
            if (primary.next()) {
                keys.remove(primary.getString("PK_NAME"));
            }
            created.setString(1, table);
            for (ResultSet index = created.executeQuery(); index.next(); ) {
                keys.remove(index.getString(1));
            }
            return keys;
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }
}
