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
import org.sqlrite.engine.database.SqliteSetting;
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
    private static final String APPLICATION_ID = "application_id";
    private static final String DEFER_FOREIGN_KEYS = "defer_foreign_keys";
    /** As in SQLite, setting these answers with the new value. */
    private static final Set<String> ANSWERING = Set.of(
            "journal_mode",
            "busy_timeout",
            "wal_autocheckpoint",
            "locking_mode",
            "mmap_size",
            "journal_size_limit",
            "max_page_count",
            "secure_delete",
            "analysis_limit",
            "soft_heap_limit",
            "hard_heap_limit",
            "threads");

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
        boolean settable = Option.find(name) != null
                || SqliteSetting.find(name) != null
                || name.equals(APPLICATION_ID)
                || name.equals(USER_VERSION)
                || name.equals(DEFER_FOREIGN_KEYS);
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
        SqliteSetting setting = SqliteSetting.find(name(pragma));
        if (option == Option.MODE || option == Option.DIALECT || option == Option.SHARE || option == Option.LOCK) {
            throw new EngineException(
                    ErrorKind.INVALID_OPTION, option.key() + " can only be given when the connection is opened");
        } else if (option == Option.JOURNAL_MODE
                && transactions.isWriting()
                && !option.normalise(value).equals(view.settings.get(option))) {
            throw new EngineException(
                    ErrorKind.TRANSACTION_STATE, "journal_mode cannot be changed within a transaction");
        } else if (option != null) {
            view.settings.set(option, value);
        } else if (setting != null) {
            view.settings.set(setting, value);
        } else if (name(pragma).equals(DEFER_FOREIGN_KEYS)) {
            view.defersForeignKeys = Option.FOREIGN_KEYS.normalise(value).equals("on");
        } else {
            setInHeader(name(pragma), value, transactions, cancellation);
        }
    }

    /** Sets user_version or application_id. As in SQLite, hexadecimal gives all 32 bits. */
    private static void setInHeader(
            String name, String value, TransactionControl transactions, Cancellation cancellation) {
        Value given = value.matches("0[xX]\\p{XDigit}{1,8}")
                ? new Value().setLong(Long.decode(value).intValue())
                : Value.of(value);
        Value number = Conversions.store(given, DataType.INTEGER, ZoneOffset.UTC, new Value());
        if (number == null || number.integer() != (int) number.integer()) {
            throw new EngineException(ErrorKind.INVALID_OPTION, name + " must be a 32-bit integer, not " + value);
        }
        ConnectionView view = transactions.view;
        transactions.edit(TransactionControl.Reach.SCHEMA, cancellation, run -> {
            if (number.integer() != 0) {
                Promotion.require(view, run, "PRAGMA " + name);
            }
            if (name.equals(USER_VERSION)) {
                view.writer().setUserVersion((int) number.integer());
            } else {
                view.writer().setApplicationId((int) number.integer());
            }
        });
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
