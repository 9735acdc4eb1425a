package org.sqlrite.engine.admin;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.ddl.SchemaEditor;
import org.sqlrite.engine.exec.ddl.SequenceEditor;
import org.sqlrite.engine.sql.ast.Alteration;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.Value;

/** Runs CREATE, ALTER, DROP, REINDEX and ANALYZE, each as one atomic statement. */
public final class SchemaStatements {
    private final TransactionControl transactions;
    private final ConnectionView view;
    private final Cancellation cancellation;

    public SchemaStatements(TransactionControl transactions, Cancellation cancellation) {
        this.transactions = transactions;
        this.view = transactions.view;
        this.cancellation = cancellation;
    }

    public void define(Definition definition, String sql, Value[] parameters) {
        boolean temporary = SchemaEditor.isTemporary(definition, transactions.catalog());
        transactions.edit(
                temporary ? TransactionControl.Reach.TEMPORARY : TransactionControl.Reach.SCHEMA, cancellation, run -> {
                    DefinitionLocks locks = new DefinitionLocks(view, definition);
                    new SequenceEditor(view, run, view.database.sequences).execute(definition, sql, parameters);
                    locks.lockNewParents();
                });
        boolean frees = definition instanceof Definition.Drop drop
                ? drop.kind() == Definition.ObjectKind.TABLE || drop.kind() == Definition.ObjectKind.INDEX
                : definition instanceof Definition.AlterTable alter && alter.action() instanceof Alteration.DropColumn;
        if (frees && !temporary && !transactions.isOpen()) {
            new Vacuum(transactions, cancellation).ifWasteful();
        }
    }

    public void reindex(@Nullable QualifiedName target) {
        transactions.edit(
                TransactionControl.Reach.SCHEMA, cancellation, run -> new SchemaEditor(view, run).reindex(target));
    }

    public void analyze(@Nullable QualifiedName target) {
        transactions.edit(TransactionControl.Reach.SCHEMA, cancellation, run -> Analyzer.analyze(view, run, target));
    }
}
