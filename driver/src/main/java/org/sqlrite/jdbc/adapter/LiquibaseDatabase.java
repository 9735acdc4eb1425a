package org.sqlrite.jdbc.adapter;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Locale;
import java.util.regex.Pattern;
import liquibase.CatalogAndSchema;
import liquibase.database.AbstractJdbcDatabase;
import liquibase.database.DatabaseConnection;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.DatabaseException;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Catalog;
import liquibase.structure.core.Schema;
import liquibase.structure.core.Table;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;

/**
 * SQLRite for Liquibase. It takes Liquibase's standard SQL, since ALTER TABLE here can change columns and constraints.
 * For SQLite, Liquibase refuses such changes or copies the table, which loses constraints.
 */
public final class LiquibaseDatabase extends AbstractJdbcDatabase {
    private static final Pattern VIEW_HEAD =
            Pattern.compile("(?is)^.*?[\\s)\"`\\]]AS\\b\\s*(?=SELECT|WITH|VALUES|\\()");

    /** Called by Liquibase. */
    public LiquibaseDatabase() {
        setCurrentDateTimeFunction("CURRENT_TIMESTAMP");
        sequenceNextValueFunction = "NEXT VALUE FOR %s";
        sequenceCurrentValueFunction = "CURRENT VALUE FOR %s";
    }

    @Override
    public String getShortName() {
        return "sqlrite";
    }

    @Override
    protected String getDefaultDatabaseProductName() {
        return Product.NAME;
    }

    @Override
    public boolean isCorrectDatabaseImplementation(DatabaseConnection connection) throws DatabaseException {
        return Product.NAME.equals(connection.getDatabaseProductName()) || Product.hasUrl(connection.getURL());
    }

    @Override
    public @Nullable String getDefaultDriver(String url) {
        return Product.hasUrl(url) ? Product.DRIVER : null;
    }

    @Override
    public @Nullable Integer getDefaultPort() {
        return null;
    }

    /** Above SQLite's, which also claims a connection that has {@code product_name=sqlite}. */
    @Override
    public int getPriority() {
        return PRIORITY_DATABASE;
    }

    @Override
    public boolean supportsInitiallyDeferrableColumns() {
        return true;
    }

    @Override
    public boolean supportsTablespaces() {
        return false;
    }

    @Override
    public boolean supports(Class<? extends DatabaseObject> type) {
        return type != Catalog.class && type != Schema.class && super.supports(type);
    }

    @Override
    public boolean supportsCatalogs() {
        return false;
    }

    @Override
    public boolean supportsSchemas() {
        return false;
    }

    @Override
    public boolean supportsSequences() {
        return true;
    }

    @Override
    public boolean supportsDropTableCascadeConstraints() {
        return true;
    }

    @Override
    public boolean supportsCreateIfNotExists(Class<? extends DatabaseObject> type) {
        return type == Table.class;
    }

    @Override
    public boolean isCaseSensitive() {
        return false;
    }

    @Override
    public boolean isReservedWord(String word) {
        return Identifiers.keywords().contains(word.toUpperCase(Locale.ROOT));
    }

    @Override
    public @Nullable String getViewDefinition(CatalogAndSchema schema, String name) throws DatabaseException {
        String sql = "SELECT sql FROM sqlite_master WHERE type = 'view' AND name = ? COLLATE NOCASE";
        try (PreparedStatement query = ((JdbcConnection) getConnection()).prepareStatement(sql)) {
            query.setString(1, name);
            ResultSet view = query.executeQuery();
            return view.next() ? VIEW_HEAD.matcher(view.getString(1)).replaceFirst("") : null;
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }
}
