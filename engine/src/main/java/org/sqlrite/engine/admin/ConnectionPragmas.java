package org.sqlrite.engine.admin;

import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Set;
import java.util.zip.CRC32C;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.database.SqliteSetting;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.lock.OpenTransaction;
import org.sqlrite.engine.pager.CheckpointResult;
import org.sqlrite.engine.pager.OtherProcess;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.txn.ConnectionView;

/** The table functions of the PRAGMAs that are about a connection rather than about the schema. */
public final class ConnectionPragmas {
    /** Every function that a new connection has. */
    public static final FunctionRegistry REGISTRY =
            register(SystemFunctions.REGISTRY.extend()).freeze();

    private static final Set<String> CHECKPOINT_MODES = Set.of("", "passive", "full", "restart", "truncate");

    private static final int HASH_BITS = 20;

    private ConnectionPragmas() {}

    private static FunctionRegistry register(FunctionRegistry registry) {
        for (Option option : Option.values()) {
            boolean integer = shown(option, option.defaultValue()) instanceof Long;
            SystemFunctions.pragma(
                    registry,
                    option.key(),
                    (integer ? "#" : "") + option.key(),
                    (run, none, sink) ->
                            sink.add(shown(option, view(run).settings.get(option))));
        }
        SystemFunctions.pragma(
                registry,
                Option.DIALECT.key(),
                Option.DIALECT.key(),
                (run, none, sink) -> sink.add(
                        Identifiers.fold(run.environment().catalog().dialect().name())));
        for (SqliteSetting setting : SqliteSetting.values()) {
            if (registry.findTable(SystemFunctions.PRAGMA + setting.key()) == null) {
                SystemFunctions.pragma(
                        registry, setting.key(), (setting.isNumber() ? "#" : "") + setting.key(), (run, none, sink) -> {
                            String value = view(run).settings.get(setting);
                            if (!setting.isRequest()) {
                                sink.add(setting.isNumber() ? (Object) Long.valueOf(value) : value);
                            }
                        });
            }
        }
        SystemFunctions.pragma(registry, "data_version", "#data_version", (run, none, sink) -> {
            try (Snapshot newest = view(run).database.pager.snapshot()) {
                sink.add(newest.sequence());
            }
        });
        SystemFunctions.pragma(registry, "compile_options", "compile_options", (run, none, sink) -> {});
        SystemFunctions.pragma(
                registry,
                "application_id",
                "#application_id",
                (run, none, sink) -> sink.add(run.pages(false).header().applicationId()));
        SystemFunctions.pragma(registry, "schema_version", "#schema_version", (run, value, sink) -> {
            if (!value.isEmpty()) {
                throw EngineException.unsupported("setting PRAGMA schema_version");
            }
            sink.add(schemaVersion(run.environment().catalog().main()));
        });
        SystemFunctions.pragma(
                registry,
                "defer_foreign_keys",
                "#defer_foreign_keys",
                (run, none, sink) -> sink.add(view(run).defersForeignKeys));
        SystemFunctions.pragma(
                registry,
                "database_list",
                "#seq name file",
                (run, none, sink) ->
                        sink.add(0, Catalog.MAIN, Objects.requireNonNullElse(view(run).database.path, "")));
        SystemFunctions.pragma(
                registry,
                "wal_frames",
                "#wal_frames",
                (run, none, sink) -> sink.add(view(run).database.pager.walFrames()));
        SystemFunctions.pragma(registry, "wal_checkpoint", "#busy #log #checkpointed", (run, mode, sink) -> {
            CheckpointResult result = checkpoint(run, mode);
            sink.add(result.busy() ? 1 : 0, result.frames(), result.busy() ? 0 : result.frames());
        });
        SystemFunctions.pragma(
                registry,
                "transactions",
                "#process thread state #age_ms statement #locks waits_for",
                (run, none, sink) -> transactions(view(run), sink));
        return registry;
    }

    /** No format has a counter, so this is the number of objects above twenty bits of a hash of their text. */
    private static int schemaVersion(Schema schema) {
        CRC32C hash = new CRC32C();
        schema.allEntries().forEach(entry -> hash.update(entry.sql().getBytes(StandardCharsets.UTF_8)));
        return (schema.allEntries().size() << HASH_BITS | (int) (hash.getValue() >>> (Integer.SIZE - HASH_BITS)))
                & Integer.MAX_VALUE;
    }

    /** Of another process only its number is known, and whether it reads or writes. */
    private static void transactions(ConnectionView view, SystemTable.Sink sink) {
        long own = ProcessHandle.current().pid();
        for (OpenTransaction each : view.database.locks.transactions()) {
            sink.add(
                    own,
                    each.thread(),
                    each.state(),
                    each.ageMillis(),
                    each.statement(),
                    each.locks(),
                    each.waitsFor());
        }
        for (OtherProcess other : view.database.pager.otherProcesses()) {
            if (other.reading() || other.writing()) {
                sink.add(other.id(), null, other.writing() ? "writing" : "reading", null, null, null, null);
            }
        }
    }

    private static ConnectionView view(StatementRun run) {
        return (ConnectionView) run.connection();
    }

    /** A value as SQLite shows it: switches and levels are numbers. */
    private static Object shown(Option option, String value) {
        if (option == Option.SYNCHRONOUS) {
            return value.equals("full") ? 2L : 1L;
        } else if (option.choices().contains("on")) {
            return value.equals("on") ? 1L : 0L;
        }
        return option != Option.TIME_ZONE && option != Option.DATE_STRING_FORMAT && value.matches("-?\\d+")
                ? (Object) Long.valueOf(value)
                : value;
    }

    /** No reader in this process holds a checkpoint back, so all of SQLite's modes do what its TRUNCATE does. */
    private static CheckpointResult checkpoint(StatementRun run, String mode) {
        ConnectionView view = view(run);
        if (!CHECKPOINT_MODES.contains(Identifiers.fold(mode))) {
            throw new EngineException(ErrorKind.INVALID_OPTION, "wal_checkpoint has no mode " + mode);
        } else if (view.holdsLocks()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot checkpoint from within a write transaction");
        } else if (view.isFileReadOnly()) {
            throw new EngineException(ErrorKind.READ_ONLY, "cannot checkpoint: the database is opened read-only");
        }
        view.awaitSerialWriters(run.cancellation());
        return view.database.pager.checkpoint(view.settings.busyTimeout, run::checkCancelled);
    }
}
