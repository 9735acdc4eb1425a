package org.sqlrite.engine;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.ddl.Analyzer;
import org.sqlrite.engine.exec.ddl.SchemaEditor;
import org.sqlrite.engine.sql.Alteration;
import org.sqlrite.engine.sql.Definition;
import org.sqlrite.engine.sql.QualifiedName;
import org.sqlrite.engine.value.Value;

/** Runs CREATE, ALTER, DROP, REINDEX and ANALYZE, each as one atomic statement. */
final class SchemaStatements {
    private final Transactions transactions;
    private final ConnectionView view;
    private final Cancellation cancellation;

    SchemaStatements(Transactions transactions, Cancellation cancellation) {
        this.transactions = transactions;
        this.view = transactions.view;
        this.cancellation = cancellation;
    }

    void define(Definition definition, String sql, Value[] parameters) {
        boolean temporary = SchemaEditor.isTemporary(definition, transactions.catalog());
        transactions.edit(
                temporary ? Transactions.Reach.TEMPORARY : Transactions.Reach.SCHEMA,
                cancellation,
                run -> new SchemaEditor(view, run).execute(definition, sql, parameters));
        boolean frees = definition instanceof Definition.Drop drop
                ? drop.kind() == Definition.ObjectKind.TABLE || drop.kind() == Definition.ObjectKind.INDEX
                : definition instanceof Definition.AlterTable alter && alter.action() instanceof Alteration.DropColumn;
        if (frees && !temporary && !transactions.isOpen()) {
            new Vacuum(transactions, cancellation).ifWasteful();
        }
    }

    void reindex(@Nullable QualifiedName target) {
        transactions.edit(Transactions.Reach.SCHEMA, cancellation, run -> new SchemaEditor(view, run).reindex(target));
    }

    void analyze(@Nullable QualifiedName target) {
        transactions.edit(Transactions.Reach.SCHEMA, cancellation, run -> {
            Analyzer.analyze(run, target, view.database.rowsPerKey);
            // A new schema object makes every connection plan its statements again.
            view.reloadSchema(false);
        });
    }
}
