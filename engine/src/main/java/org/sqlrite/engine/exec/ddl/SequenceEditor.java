package org.sqlrite.engine.exec.ddl;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Sequence;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.write.Promotion;
import org.sqlrite.engine.exec.write.SequenceBlocks;
import org.sqlrite.engine.exec.write.SequenceRows;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.pager.Feature;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Alteration;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.SequenceOptions;
import org.sqlrite.engine.sql.ast.SequenceOptions.Setting;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.parser.Parser;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Dialect;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** Runs the statements about sequences, and keeps the sequences of identity columns in step with their tables. */
public final class SequenceEditor {
    private final WritableDatabase database;
    private final StatementRun run;
    private final SequenceBlocks blocks;
    private final SchemaEditor schemas;

    public SequenceEditor(WritableDatabase database, StatementRun run, SequenceBlocks blocks) {
        this.database = database;
        this.run = run;
        this.blocks = blocks;
        this.schemas = new SchemaEditor(database, run);
    }

    /** Runs any definition, whose text is {@code sql}; {@link SchemaEditor} does the part that is not about sequences. */
    public void execute(Definition definition, String sql, Value[] parameters) {
        if (definition instanceof Definition.OfSequence statement) {
            sequence(statement);
        } else if (Sequence.isTableText(sql)) {
            // A recovery copies the hidden table as it does any other.
            requireTable();
        } else if (definition instanceof Definition.AlterTable alter
                && alter.action() instanceof Alteration.Restart restart) {
            if (!alter.ifExists() || database.catalog().find(alter.table()) != null) {
                restart(schemas.table(alter.table(), "altered"), restart);
            }
        } else {
            Table changed = changedTable(definition);
            if (addsColumns(definition)) {
                define(definition, sql);
            } else {
                schemas.execute(definition, sql, parameters);
            }
            if (changed != null) {
                dropSequencesLeftBy(changed);
            }
        }
    }

    private void dropSequencesLeftBy(Table before) {
        Set<String> left = owned(Stream.of(before));
        Schema schema = database.catalog().schema(before.temporary());
        if (schema.relationAt(before.entry().rowid()) instanceof Table after) {
            left.removeAll(owned(Stream.of(after)));
        }
        left.stream().map(this::find).flatMap(Stream::ofNullable).forEach(this::drop);
    }

    /** The table that the statement may take an identity column from. */
    private @Nullable Table changedTable(Definition definition) {
        Relation named = null;
        if (definition instanceof Definition.AlterTable alter) {
            named = database.catalog().find(alter.table());
        } else if (definition instanceof Definition.Drop drop && drop.kind() == Definition.ObjectKind.TABLE) {
            named = database.catalog().find(drop.name());
        }
        return named instanceof Table table ? table : null;
    }

    /** Whether it defines columns, and IF [NOT] EXISTS will not pass it over. */
    private boolean addsColumns(Definition definition) {
        if (definition instanceof Definition.AlterTable alter && alter.action() instanceof Alteration.AddColumn add) {
            return database.catalog().find(alter.table()) instanceof Table table
                    && table.layout().find(add.column().name().text()) < 0;
        }
        return definition instanceof Definition.CreateTable table
                && schemas.isFree(
                        table.name().name().text(),
                        SchemaEditor.isTemporary(table, database.catalog()),
                        table.ifNotExists());
    }

    private void define(Definition written, String writtenSql) {
        boolean temporary = SchemaEditor.isTemporary(written, database.catalog());
        String table = (written instanceof Definition.CreateTable create
                        ? create.name()
                        : ((Definition.AlterTable) written).table())
                .name()
                .text();
        String commented = database.catalog().dialect() == Dialect.STANDARD
                ? CommentEditor.partFromTypes(IdentityColumns.defined(written), writtenSql)
                : writtenSql;
        String spelt = IdentityColumns.spellTypes(reparsed(written, writtenSql, commented), commented);
        String sql = IdentityColumns.nameSequences(
                reparsed(written, writtenSql, spelt), spelt, column -> freeName(table + "_" + column + "_seq"));
        Definition definition = reparsed(written, writtenSql, sql);
        for (Definition.ColumnSpec column : IdentityColumns.defined(definition)) {
            SequenceOptions options = TableDefinition.identity(column);
            if (options.name() != null) {
                if (temporary) {
                    throw EngineException.unsupported(
                            "in a temporary table, an identity column that is not a primary key counting up by 1");
                }
                own(options.name().text(), column.type(), options);
                // ADD COLUMN draws from the sequence for the rows that are there.
                run.followSchema();
            }
        }
        schemas.execute(definition, sql, Value.array(0));
        if (database.catalog().schema(temporary).relation(table) instanceof Table created
                && created.layout().autoIncrement()
                && (definition instanceof Definition.CreateTable
                        || created.layout().rowidColumn() == created.columns().size() - 1)) {
            long start =
                    created.layout().identity(created.layout().rowidColumn()).get(Setting.START, 1);
            if (start > 1) {
                database.rowids().restart(created, start - 1);
            }
        }
    }

    private static Definition reparsed(Definition definition, String oldSql, String sql) {
        return sql.equals(oldSql) ? definition : (Definition) Parser.parse(sql).statement();
    }

    private void own(String name, @Nullable TypeName type, SequenceOptions options) {
        Sequence recovered = find(name);
        if (recovered == null || !recovered.owned() || owned().contains(Identifiers.fold(name))) {
            create(Sequence.create(name, true, bits(type, database.catalog().dialect()), options));
        }
    }

    private String freeName(String base) {
        String name = base;
        for (int n = 1; find(name) != null; n++) {
            name = base + n;
        }
        return name;
    }

    /** The folded names of the sequences that identity columns have. */
    private Set<String> owned() {
        return owned(database.catalog().main().tables().stream());
    }

    private static Set<String> owned(Stream<Table> tables) {
        return tables.flatMap(table -> table.columns().stream())
                .flatMap(column -> Stream.ofNullable(column.sequence()))
                .map(Identifiers::fold)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private void restart(Table table, Alteration.Restart restart) {
        int position = table.layout().position(restart.column().text());
        Column column = table.columns().get(position);
        if (column.sequence() != null) {
            List<SequenceOptions.Option> options =
                    List.of(new SequenceOptions.Option(Setting.RESTART, restart.value()));
            alter(get(column.sequence()), column.sequence(), new SequenceOptions(null, null, options));
            return;
        }
        long start = restart.value() != null
                ? restart.value()
                : table.layout().identity(position).get(Setting.START, 1);
        if (position != table.layout().rowidColumn() || column.drawsFromSequence()) {
            throw EngineException.invalid(table.name() + "." + column.name() + " is not an identity column");
        } else if (start < 1) {
            throw new EngineException(
                    ErrorKind.INVALID_ARGUMENT, table.name() + "." + column.name() + " cannot restart below 1");
        }
        database.rowids().restart(table, start - 1);
    }

    private void sequence(Definition.OfSequence statement) {
        String name = statement.name().name().text();
        if (statement.name().schema() != null && Catalog.isTemp(statement.name().schema())) {
            throw EngineException.unsupported("a temporary sequence");
        }
        boolean exists = find(name) != null;
        if (statement instanceof Definition.CreateSequence create && !(exists && create.ifNotExists())) {
            create(Sequence.create(name, false, bits(create.options().type(), Dialect.STANDARD), create.options()));
        } else if (statement instanceof Definition.AlterSequence alter && (exists || !alter.ifExists())) {
            Sequence old = alter.newName() == null ? get(name) : unowned(name);
            alter(old, alter.newName() == null ? old.name() : alter.newName().text(), alter.options());
        } else if (statement instanceof Definition.DropSequence drop && (exists || !drop.ifExists())) {
            drop(unowned(name));
        }
    }

    private static int bits(@Nullable TypeName written, Dialect dialect) {
        DataType type = written == null
                ? DataType.INTEGER
                : DataType.declared(written.words(), written.arguments(), written.labels(), dialect);
        if (type.kind() != SqlType.INTEGER) {
            throw EngineException.invalid("a sequence or an identity column must have an integer type, not " + type);
        }
        return type.bits();
    }

    private void create(Sequence sequence) {
        if (find(sequence.name()) != null) {
            throw new EngineException(ErrorKind.ALREADY_EXISTS, "sequence " + sequence.name() + " already exists");
        }
        requireTable();
        SequenceRows.insert(run, sequence);
        announce();
    }

    private void alter(Sequence old, String name, SequenceOptions options) {
        int bits = options.type() == null ? old.range().bits() : bits(options.type(), Dialect.STANDARD);
        Sequence altered = blocks.giveBack(old).altered(name, bits, options);
        SequenceRows.delete(run, old);
        create(altered);
    }

    private void drop(Sequence sequence) {
        SequenceRows.delete(run, sequence);
        blocks.forget(sequence);
        announce();
    }

    private void announce() {
        MasterTable master = database.master(false);
        Entry table = requireNonNull(database.catalog().main().relation(Sequence.TABLE))
                .entry();
        master.put(master.refresh(table).withText(table.name(), Sequence.newTableText()));
        database.reloadSchema(false);
    }

    private void requireTable() {
        if (database.catalog().main().relation(Sequence.TABLE) == null) {
            Promotion.require(database, run, "a sequence");
            ((WriteTransaction) database.store(false)).enable(Feature.SEQUENCES);
            schemas.createTable(Sequence.newTableText(), false);
        }
    }

    private @Nullable Sequence find(String name) {
        Schema schema = database.catalog().main();
        return schema.relation(Sequence.TABLE) == null ? null : Sequence.find(schema, run.pages(false), name);
    }

    private Sequence get(String name) {
        return Sequence.get(database.catalog().main(), database.store(false), name);
    }

    private Sequence unowned(String name) {
        Sequence sequence = get(name);
        if (sequence.owned() && owned().contains(Identifiers.fold(name))) {
            throw EngineException.invalid("sequence " + name + " belongs to an identity column, and goes with it");
        }
        return sequence;
    }
}
