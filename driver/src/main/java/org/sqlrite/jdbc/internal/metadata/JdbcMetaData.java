package org.sqlrite.jdbc.internal.metadata;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.jdbc.internal.GuardedConnection;
import org.sqlrite.jdbc.internal.result.ResultBuilder;
import org.sqlrite.jdbc.internal.result.ResultOwner;

/** The metadata calls that read the catalog. Flags and fixed facts are in its superclasses. */
public final class JdbcMetaData extends ProductFacts {
    private final ResultOwner connection;

    public JdbcMetaData(ResultOwner connection) {
        this.connection = connection;
    }

    private ResultSet list(GuardedConnection.SessionCall<ResultBuilder> work) throws SQLException {
        return connection.call(work).open(connection);
    }

    /** The answer about a kind of object that does not exist here. */
    private ResultSet none(String heading) throws SQLException {
        return new ResultBuilder(heading).open(connection);
    }

    @Override
    public String getDatabaseProductName() {
        return connection.handle.session.posesAsSqlite() ? "SQLite" : "SQLRite";
    }

    @Override
    public String getDriverName() {
        return getDatabaseProductName() + " JDBC";
    }

    /** The release of SQLite whose dialect is followed, because tools choose their SQL by this number. */
    @Override
    public String getDatabaseProductVersion() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet version = statement.executeQuery("SELECT sqlite_version()")) {
            version.next();
            return version.getString(1);
        }
    }

    @Override
    public int getDatabaseMajorVersion() throws SQLException {
        return Integer.parseInt(getDatabaseProductVersion().split("\\.")[0]);
    }

    @Override
    public int getDatabaseMinorVersion() throws SQLException {
        return Integer.parseInt(getDatabaseProductVersion().split("\\.")[1]);
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return connection.handle.url;
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return connection.isReadOnly();
    }

    @Override
    public ResultSet getSchemas() throws SQLException {
        return getSchemas(null, null);
    }

    @Override
    public ResultSet getSchemas(@Nullable String catalog, @Nullable String schema) throws SQLException {
        return list(session -> TableMetadata.schemas(session.catalog(), new TableFilter(catalog, schema, null)));
    }

    @Override
    public ResultSet getTableTypes() throws SQLException {
        return list(session -> TableMetadata.tableTypes());
    }

    @Override
    public ResultSet getTables(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, String @Nullable [] types)
            throws SQLException {
        return list(session -> TableMetadata.tables(session.catalog(), new TableFilter(catalog, schema, table), types));
    }

    @Override
    public ResultSet getColumns(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, @Nullable String column)
            throws SQLException {
        return list(session ->
                TableMetadata.columns(session, new TableFilter(catalog, schema, table), new NamePattern(column)));
    }

    @Override
    public ResultSet getPseudoColumns(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, @Nullable String column)
            throws SQLException {
        return list(session -> TableMetadata.pseudoColumns(
                session.catalog(), new TableFilter(catalog, schema, table), new NamePattern(column)));
    }

    @Override
    public ResultSet getPrimaryKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return list(session -> KeyMetadata.primaryKeys(session.catalog(), new TableFilter(catalog, schema, table)));
    }

    @Override
    public ResultSet getBestRowIdentifier(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, int scope, boolean nullable)
            throws SQLException {
        return list(
                session -> KeyMetadata.bestRowIdentifier(session.catalog(), new TableFilter(catalog, schema, table)));
    }

    @Override
    public ResultSet getImportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return list(session -> KeyMetadata.references(session.catalog(), null, new TableFilter(catalog, schema, table))
                .sortedBy("PKTABLE_SCHEM", "PKTABLE_NAME", "KEY_SEQ"));
    }

    @Override
    public ResultSet getExportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return getCrossReference(catalog, schema, table, null, null, null);
    }

    @Override
    public ResultSet getCrossReference(
            @Nullable String parentCatalog,
            @Nullable String parentSchema,
            @Nullable String parent,
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String table)
            throws SQLException {
        return list(session -> KeyMetadata.references(
                        session.catalog(),
                        new TableFilter(parentCatalog, parentSchema, parent),
                        new TableFilter(catalog, schema, table))
                .sortedBy("FKTABLE_SCHEM", "FKTABLE_NAME", "KEY_SEQ"));
    }

    @Override
    public ResultSet getIndexInfo(
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String table,
            boolean unique,
            boolean approximate)
            throws SQLException {
        return list(session -> KeyMetadata.indexes(session.catalog(), new TableFilter(catalog, schema, table), unique));
    }

    @Override
    public ResultSet getTypeInfo() throws SQLException {
        return list(session -> TypeMetadata.types());
    }

    @Override
    public ResultSet getFunctions(@Nullable String catalog, @Nullable String schema, @Nullable String function)
            throws SQLException {
        return list(session -> TypeMetadata.functions(session.functions(), new TableFilter(catalog, schema, function)));
    }

    @Override
    public ResultSet getFunctionColumns(
            @Nullable String catalog, @Nullable String schema, @Nullable String function, @Nullable String column)
            throws SQLException {
        return list(session -> TypeMetadata.functionColumns(
                session.functions(), new TableFilter(catalog, schema, function), new NamePattern(column)));
    }

    @Override
    public ResultSet getCatalogs() throws SQLException {
        return none("TABLE_CAT");
    }

    @Override
    public ResultSet getProcedures(@Nullable String catalog, @Nullable String schema, @Nullable String procedure)
            throws SQLException {
        return none("""
                PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 REMARKS
                PROCEDURE_TYPE:short SPECIFIC_NAME""");
    }

    @Override
    public ResultSet getProcedureColumns(
            @Nullable String catalog, @Nullable String schema, @Nullable String procedure, @Nullable String column)
            throws SQLException {
        return none("""
                PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME COLUMN_TYPE:short DATA_TYPE:int TYPE_NAME
                PRECISION:int LENGTH:int SCALE:short RADIX:short NULLABLE:short REMARKS COLUMN_DEF SQL_DATA_TYPE:int
                SQL_DATETIME_SUB:int CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SPECIFIC_NAME""");
    }

    @Override
    public ResultSet getColumnPrivileges(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, @Nullable String column)
            throws SQLException {
        return none("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
    }

    @Override
    public ResultSet getTablePrivileges(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return none("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
    }

    @Override
    public ResultSet getVersionColumns(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return none("""
                SCOPE:short COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int
                DECIMAL_DIGITS:short PSEUDO_COLUMN:short""");
    }

    @Override
    public ResultSet getUDTs(
            @Nullable String catalog, @Nullable String schema, @Nullable String type, int @Nullable [] kinds)
            throws SQLException {
        return none("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE:int REMARKS BASE_TYPE:short");
    }

    @Override
    public ResultSet getSuperTypes(@Nullable String catalog, @Nullable String schema, @Nullable String type)
            throws SQLException {
        return none("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
    }

    @Override
    public ResultSet getSuperTables(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return none("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
    }

    @Override
    public ResultSet getAttributes(
            @Nullable String catalog, @Nullable String schema, @Nullable String type, @Nullable String attribute)
            throws SQLException {
        return none("""
                TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME DATA_TYPE:int ATTR_TYPE_NAME ATTR_SIZE:int
                DECIMAL_DIGITS:int NUM_PREC_RADIX:int NULLABLE:int REMARKS ATTR_DEF SQL_DATA_TYPE:int
                SQL_DATETIME_SUB:int CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SCOPE_CATALOG
                SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE:short""");
    }

    /** Any other name may be set too. */
    @Override
    public ResultSet getClientInfoProperties() throws SQLException {
        ResultBuilder result = new ResultBuilder("NAME MAX_LEN:int DEFAULT_VALUE DESCRIPTION");
        for (String name : List.of("ApplicationName", "ClientHostname", "ClientUser")) {
            result.add(name, Integer.MAX_VALUE, null, "Kept on the connection for the application's own use");
        }
        return result.open(connection);
    }
}
