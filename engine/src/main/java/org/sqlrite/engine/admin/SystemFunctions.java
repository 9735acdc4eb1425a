package org.sqlrite.engine.admin;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.SequenceView;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.ddl.ForeignKeyCheck;
import org.sqlrite.engine.exec.expr.CallSite;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** The functions that show the database itself: {@code sqlite_master} and its kin, and the PRAGMAs that only read. */
public final class SystemFunctions {
    /** The start of the name of a PRAGMA's table function. */
    public static final String PRAGMA = "pragma_";
    /** The built-in functions and these. */
    public static final FunctionRegistry REGISTRY = register(BuiltIns.registry().extend());

    private static final int DEFAULT_PROBLEMS = 100;
    private static final int PAGE_SIZE = 4096;

    private SystemFunctions() {}

    private static FunctionRegistry register(FunctionRegistry registry) {
        for (String name : List.of("master", "schema", "temp_master", "temp_schema")) {
            registry.add(SystemTable.define("sqlite_" + name, "type name tbl_name #rootpage sql", (run, none, sink) -> {
                if (run.connection() instanceof ConnectionView view) {
                    view.noteSchemaRead();
                }
                SchemaListings.master(run.environment().catalog().schema(name.startsWith("temp")), sink);
            }));
        }
        for (boolean temporary : List.of(false, true)) {
            registry.add(SystemTable.define(
                    SequenceView.reader(temporary), "name #seq", (run, none, sink) -> sequences(run, temporary, sink)));
            registry.add(new ScalarFunction(
                    SequenceView.writer(temporary),
                    2,
                    2,
                    false,
                    ResultType.of(SqlType.ANY),
                    () -> (context, arguments, result) -> setSequence(context, arguments, temporary)));
        }
        SchemaListings.register(registry);
        InformationSchema.register(registry);
        Sequences.register(registry);
        pragma(registry, "foreign_key_check", "table #rowid parent #fkid", SystemFunctions::orphans);
        pragma(registry, "integrity_check", "integrity_check", (run, most, sink) -> check(run, most, true, sink));
        pragma(registry, "quick_check", "quick_check", (run, most, sink) -> check(run, most, false, sink));
        fact(registry, "#page_count", run -> run.pages(false).pageCount());
        fact(registry, "#page_size", run -> PAGE_SIZE);
        fact(registry, "#freelist_count", run -> run.pages(false).freePages());
        fact(registry, "#user_version", run -> run.pages(false).header().userVersion());
        fact(registry, "encoding", run -> "UTF-8");
        pragma(registry, "format_version", "#format_version reason", (run, none, sink) -> {
            int version = run.pages(false).header().version();
            sink.add(
                    version,
                    run.pages(false).header().isExtended()
                            ? new DatabaseCopier(run).obstacle().orElse(null)
                            : null);
        });
        return registry;
    }

    /** Adds the table function of a PRAGMA; see {@link SystemTable#define} for {@code columns}. */
    public static void pragma(FunctionRegistry registry, String name, String columns, SystemTable.Producer producer) {
        registry.add(SystemTable.define(PRAGMA + name, columns, producer));
    }

    /** A PRAGMA that gives one value, and that cannot be set unless the connection handles that itself. */
    private static void fact(FunctionRegistry registry, String column, Function<StatementRun, Object> value) {
        String name = column.replace("#", "");
        pragma(registry, name, column, (run, argument, sink) -> {
            Object current = value.apply(run);
            if (!argument.isEmpty() && !Identifiers.same(argument, current.toString())) {
                throw EngineException.unsupported("setting PRAGMA " + name + " to " + argument);
            }
            sink.add(current);
        });
    }

    private static void check(StatementRun run, String most, boolean compareIndexes, SystemTable.Sink sink) {
        long limit = Value.of(most).asLong();
        if (!most.isEmpty() && !Numbers.isNumber(most)) {
            run.environment().catalog().get(new QualifiedName(null, Name.of(most)));
        }
        List<String> problems = IntegrityCheck.run(
                run, limit > 0 ? (int) Math.min(limit, Short.MAX_VALUE) : DEFAULT_PROBLEMS, compareIndexes);
        (problems.isEmpty() ? List.of("ok") : problems).forEach(sink::add);
    }

    private static void orphans(StatementRun run, String name, SystemTable.Sink sink) {
        Catalog catalog = run.environment().catalog();
        Stream<Relation> chosen =
                name.isEmpty() ? catalog.relations() : Stream.of(catalog.get(new QualifiedName(null, Name.of(name))));
        chosen.filter(Table.class::isInstance).map(Table.class::cast).forEach(table -> {
            List<TableDefinition.ForeignKey> keys = table.layout().foreignKeys();
            ForeignKeyCheck.forEachOrphan(
                    run,
                    run.environment(),
                    table,
                    orphan -> sink.add(
                            table.name(),
                            orphan.rowid(),
                            keys.get(orphan.key()).parent(),
                            keys.size() - 1 - orphan.key()));
        });
    }

    private static void sequences(StatementRun run, boolean temporary, SystemTable.Sink sink) {
        Schema schema = run.environment().catalog().schema(temporary);
        for (Table table : schema.tables()) {
            if (table.layout().autoIncrement()) {
                RowCursor cursor = run.open(new RowCursor(), table);
                long recorded = new MasterTable(
                                run.pages(temporary),
                                run.pages(temporary).header().schemaRoot())
                        .lastRowid(table.entry());
                long highest = cursor.last() ? Math.max(recorded, cursor.rowid()) : recorded;
                if (highest > 0) {
                    sink.add(table.name(), highest);
                }
            }
        }
    }

    private static void setSequence(CallContext context, Value[] arguments, boolean temporary) {
        StatementRun run = ((CallSite) context).run();
        if (!(run.connection() instanceof WritableDatabase database)
                || !run.isWrite()
                || !(temporary || ((ConnectionView) database).isChangingSchema())) {
            throw EngineException.invalid(
                    "a sequence is set by writing to " + SequenceView.NAME + ", outside BEGIN CONCURRENT");
        }
        if (database.catalog().schema(temporary).relation(arguments[0].asText()) instanceof Table table) {
            database.rowids().restart(table, Math.max(0, arguments[1].asLong()));
        }
    }
}
