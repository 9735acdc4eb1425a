package org.sqlrite.jdbc.adapter;

import schemacrawler.schemacrawler.InformationSchemaKey;
import schemacrawler.tools.databaseconnector.DatabaseConnector;
import schemacrawler.tools.databaseconnector.DatabaseConnectorOptionsBuilder;
import us.fatehi.utility.datasource.DatabaseConnectionSourceBuilder;
import us.fatehi.utility.datasource.DatabaseServerType;

/**
 * Tells SchemaCrawler 17 of the triggers and the views' text, for which JDBC has no call. Its service file is in a jar of
 * its own, because SchemaCrawler 16 would load the class by the same file, and then not start at all.
 */
public final class SchemaCrawlerConnector extends DatabaseConnector {
    /** Its groups are the timing, if one is written, and the event. */
    private static final String HEAD = "'(?is)^CREATE TRIGGER (?:\"(?:[^\"]|\"\")*\"|\\[[^]]*]|`[^`]*`|\\S+).*?"
            + "(?:\\b(BEFORE|AFTER|INSTEAD)\\b.*?)?\\b(INSERT|UPDATE|DELETE)\\b.*'";

    private static final String TRIGGERS =
            "SELECT NULL AS TRIGGER_CATALOG, 'main' AS TRIGGER_SCHEMA, name AS TRIGGER_NAME,"
                    + " upper(regexp_replace(sql, " + HEAD + ", '$2')) AS EVENT_MANIPULATION,"
                    + " NULL AS EVENT_OBJECT_CATALOG, 'main' AS EVENT_OBJECT_SCHEMA, tbl_name AS EVENT_OBJECT_TABLE,"
                    + " 0 AS ACTION_ORDER, '' AS ACTION_CONDITION, 'ROW' AS ACTION_ORIENTATION, sql AS ACTION_STATEMENT,"
                    + " CASE upper(regexp_replace(sql, " + HEAD + ", '$1')) WHEN 'AFTER' THEN 'AFTER'"
                    + " WHEN 'INSTEAD' THEN 'INSTEAD OF' ELSE 'BEFORE' END AS CONDITION_TIMING"
                    + " FROM sqlite_master WHERE type = 'trigger' ORDER BY name";

    private static final String VIEWS = "SELECT NULL AS TABLE_CATALOG, 'main' AS TABLE_SCHEMA, name AS TABLE_NAME,"
            + " sql AS VIEW_DEFINITION, 'NONE' AS CHECK_OPTION, 'NO' AS IS_UPDATABLE"
            + " FROM sqlite_master WHERE type = 'view' ORDER BY name";

    public SchemaCrawlerConnector() {
        super(DatabaseConnectorOptionsBuilder.builder(new DatabaseServerType("sqlrite", Product.NAME))
                .withUrlSupportPredicate(Product::hasUrl)
                .withInformationSchemaViewsBuilder(
                        (views, connection) -> views.withSql(InformationSchemaKey.TRIGGERS, TRIGGERS)
                                .withSql(InformationSchemaKey.VIEWS, VIEWS))
                .withDatabaseConnectionSourceBuilder(
                        () -> DatabaseConnectionSourceBuilder.builder("jdbc:sqlrite:${database}"))
                .toOptions());
    }
}
