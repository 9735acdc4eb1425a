package org.sqlrite.engine.admin;

import static java.util.Objects.requireNonNull;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Suggestion;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.write.Promotion;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** PRAGMA. One that reads is a query of its table function; one that sets something is run here. */
public final class Pragmas {
    private static final String USER_VERSION = "user_version";
    private static final String DEFER_FOREIGN_KEYS = "defer_foreign_keys";
    /** As in SQLite, setting these answers with the new value. */
    private static final Set<String> ANSWERING = Set.of("journal_mode", "busy_timeout", "wal_autocheckpoint");

    private Pragmas() {}

    /** The query that the PRAGMA stands for, or the PRAGMA itself if it sets something. */
    public static Statement resolve(Statement.Pragma pragma) {
        String name = name(pragma);
        if (isRecover(pragma) && pragma.argument() != null) {
            return pragma;
        }
        if (pragma.name().schema() != null) {
            Catalog.isTemp(pragma.name().schema());
        }
        if (ConnectionPragmas.REGISTRY.findTable(SystemFunctions.PRAGMA + name) == null) {
            Stream<String> known = ConnectionPragmas.REGISTRY.tableFunctions().stream()
                    .map(function -> function.name().replace(SystemFunctions.PRAGMA, ""))
                    .sorted();
            throw new EngineException(
                    ErrorKind.UNSUPPORTED, "PRAGMA " + name + " is not supported" + Suggestion.among(name, known));
        }
        boolean settable = Option.find(name) != null || name.equals(USER_VERSION) || name.equals(DEFER_FOREIGN_KEYS);
        return settable && pragma.argument() != null ? pragma : query(name, pragma.argument());
    }

    public static boolean answers(Statement.Pragma setting) {
        return ANSWERING.contains(name(setting)) || isRecover(setting);
    }

    /** Whether it is {@code recover(file)}, which is neither a query nor a setting. */
    public static boolean isRecover(Statement.Pragma pragma) {
        return name(pragma).equals("recover");
    }

    /** The query that reads back what the PRAGMA sets. */
    public static Query reader(Statement.Pragma setting) {
        return query(name(setting), null);
    }

    public static void set(Statement.Pragma pragma, TransactionControl transactions, Cancellation cancellation) {
        ConnectionView view = transactions.view;
        String value = requireNonNull(pragma.argument());
        Option option = Option.find(name(pragma));
        if (option == Option.MODE || option == Option.DIALECT || option == Option.SHARE || option == Option.LOCK) {
            throw new EngineException(
                    ErrorKind.INVALID_OPTION, option.key() + " can only be given when the connection is opened");
        } else if (option == Option.JOURNAL_MODE && transactions.isWriting()) {
            throw new EngineException(
                    ErrorKind.TRANSACTION_STATE, "journal_mode cannot be changed within a transaction");
        } else if (option != null) {
            view.settings.set(option, value);
        } else if (name(pragma).equals(DEFER_FOREIGN_KEYS)) {
            view.defersForeignKeys = Option.FOREIGN_KEYS.normalise(value).equals("on");
        } else {
            Value number = Conversions.store(Value.of(value), DataType.INTEGER, ZoneOffset.UTC, new Value());
            if (number == null || number.integer() != (int) number.integer()) {
                throw new EngineException(
                        ErrorKind.INVALID_OPTION, "user_version must be a 32-bit integer, not " + value);
            }
            transactions.edit(TransactionControl.Reach.SCHEMA, cancellation, run -> {
                if (number.integer() != 0) {
                    Promotion.require(view, run, "PRAGMA user_version");
                }
                view.writer().setUserVersion((int) number.integer());
            });
        }
    }

    private static String name(Statement.Pragma pragma) {
        return Identifiers.fold(pragma.name().name().text());
    }

    private static Query query(String name, @Nullable String argument) {
        List<Expr> arguments = argument == null ? List.of() : List.of(new Expr.Literal(argument));
        From call = new From.Call(Name.of(SystemFunctions.PRAGMA + name), arguments, null);
        return Query.of(new Query.Select(false, List.of(new Query.Star(null)), call, null, List.of(), null, List.of()));
    }
}
