package org.sqlrite.engine.admin;

import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.write.Promotion;
import org.sqlrite.engine.pager.Feature;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.Dialect;

/** Gives a new database its dialect, and keeps a connection that asks for the other one out of an existing database. */
public final class DialectChoice {
    private DialectChoice() {}

    public static void require(TransactionControl transactions, Dialect wanted) {
        if (isToBeChosen(transactions.catalog().main(), wanted)) {
            ConnectionView view = transactions.view;
            transactions.edit(TransactionControl.Reach.SCHEMA, new Cancellation(), run -> {
                // Another connection may have come first.
                if (isToBeChosen(view.catalog().main(), wanted)) {
                    Promotion.require(view, run, "dialect=standard");
                    view.writer().enable(Feature.STANDARD_DIALECT);
                    view.reloadWholeSchema();
                }
            });
        }
    }

    /** Refuses a backup that would change the dialect of a database that is not empty. */
    static void requireRestorable(Schema schema, Dialect ofBackup) {
        if (schema.dialect() != ofBackup && !schema.allEntries().isEmpty()) {
            String own = Identifiers.fold(schema.dialect().name());
            throw new EngineException(
                    ErrorKind.INVALID_OPTION,
                    "a backup with dialect=" + Identifiers.fold(ofBackup.name())
                            + " cannot be restored into a database with dialect=" + own
                            + " that is not empty; restore it into a new database, or convert it: write it out with"
                            + " the shell's .dump, and run that script in a new database whose URL has ?dialect="
                            + own);
        }
    }

    private static boolean isToBeChosen(Schema schema, Dialect wanted) {
        if (schema.dialect() != wanted
                && (wanted == Dialect.SQLITE || !schema.allEntries().isEmpty())) {
            String other = Identifiers.fold(wanted.name());
            throw new EngineException(
                    ErrorKind.INVALID_OPTION,
                    "the database was created with dialect="
                            + Identifiers.fold(schema.dialect().name())
                            + " and cannot be opened with dialect=" + other
                            + "; to convert it, write it out with the shell's .dump, and run that script"
                            + " in a new database whose URL has ?dialect=" + other);
        }
        return schema.dialect() != wanted;
    }
}
