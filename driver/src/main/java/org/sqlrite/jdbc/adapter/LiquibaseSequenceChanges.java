package org.sqlrite.jdbc.adapter;

import liquibase.database.Database;
import liquibase.exception.ValidationErrors;
import liquibase.sql.Sql;
import liquibase.sql.UnparsedSql;
import liquibase.sqlgenerator.SqlGeneratorChain;
import liquibase.sqlgenerator.core.AbstractSqlGenerator;
import liquibase.statement.SqlStatement;
import liquibase.statement.core.AlterSequenceStatement;
import liquibase.statement.core.CreateSequenceStatement;
import liquibase.statement.core.RenameSequenceStatement;
import liquibase.structure.core.Sequence;
import org.jspecify.annotations.Nullable;

/** Writes Liquibase's changes to sequences with all their options. Its own SQL leaves some out for a database that it does not know. */
public final class LiquibaseSequenceChanges {
    private LiquibaseSequenceChanges() {}

    /** What the three have in common. */
    public abstract static class Generator<T extends SqlStatement> extends AbstractSqlGenerator<T> {
        Generator() {}

        @Override
        public int getPriority() {
            return PRIORITY_DATABASE;
        }

        @Override
        public boolean supports(T statement, Database database) {
            return database instanceof LiquibaseDatabase;
        }

        @Override
        public ValidationErrors validate(T statement, Database database, SqlGeneratorChain<T> chain) {
            ValidationErrors errors = new ValidationErrors();
            errors.checkRequiredField("sequenceName", name(statement));
            return errors;
        }

        abstract String name(T statement);

        Sql[] sql(String verb, T statement, Database database, String rest) {
            String name = name(statement);
            return new Sql[] {
                new UnparsedSql(
                        verb + " SEQUENCE " + database.escapeSequenceName(null, null, name) + rest,
                        new Sequence().setName(name))
            };
        }
    }

    /** {@code createSequence}. */
    public static final class Create extends Generator<CreateSequenceStatement> {
        @Override
        String name(CreateSequenceStatement statement) {
            return statement.getSequenceName();
        }

        @Override
        public Sql[] generateSql(
                CreateSequenceStatement create, Database database, SqlGeneratorChain<CreateSequenceStatement> chain) {
            return sql(
                    "CREATE",
                    create,
                    database,
                    option("AS", create.getDataType())
                            + option("START WITH", create.getStartValue())
                            + option("INCREMENT BY", create.getIncrementBy())
                            + option("MINVALUE", create.getMinValue())
                            + option("MAXVALUE", create.getMaxValue())
                            + option("CACHE", create.getCacheSize())
                            + cycle(create.getCycle()));
        }
    }

    /** {@code alterSequence}. */
    public static final class Alter extends Generator<AlterSequenceStatement> {
        @Override
        String name(AlterSequenceStatement statement) {
            return statement.getSequenceName();
        }

        @Override
        public Sql[] generateSql(
                AlterSequenceStatement alter, Database database, SqlGeneratorChain<AlterSequenceStatement> chain) {
            return sql(
                    "ALTER",
                    alter,
                    database,
                    option("AS", alter.getDataType())
                            + option("INCREMENT BY", alter.getIncrementBy())
                            + option("MINVALUE", alter.getMinValue())
                            + option("MAXVALUE", alter.getMaxValue())
                            + option("CACHE", alter.getCacheSize())
                            + cycle(alter.getCycle()));
        }
    }

    /** {@code renameSequence}. */
    public static final class Rename extends Generator<RenameSequenceStatement> {
        @Override
        String name(RenameSequenceStatement statement) {
            return statement.getOldSequenceName();
        }

        @Override
        public Sql[] generateSql(
                RenameSequenceStatement rename, Database database, SqlGeneratorChain<RenameSequenceStatement> chain) {
            return sql(
                    "ALTER",
                    rename,
                    database,
                    " RENAME TO " + database.escapeSequenceName(null, null, rename.getNewSequenceName()));
        }
    }

    private static String option(String words, @Nullable Object value) {
        return value == null ? "" : " " + words + " " + value;
    }

    private static String cycle(@Nullable Boolean cycle) {
        return cycle == null ? "" : cycle ? " CYCLE" : " NO CYCLE";
    }
}
