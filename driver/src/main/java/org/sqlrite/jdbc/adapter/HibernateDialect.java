package org.sqlrite.jdbc.adapter;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hibernate.JDBCException;
import org.hibernate.boot.model.FunctionContributions;
import org.hibernate.boot.model.TypeContributions;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.DmlTargetColumnQualifierSupport;
import org.hibernate.dialect.NullOrdering;
import org.hibernate.dialect.TimeZoneSupport;
import org.hibernate.dialect.function.CommonFunctionFactory;
import org.hibernate.dialect.identity.IdentityColumnSupport;
import org.hibernate.dialect.identity.IdentityColumnSupportImpl;
import org.hibernate.dialect.pagination.LimitHandler;
import org.hibernate.dialect.pagination.OffsetFetchLimitHandler;
import org.hibernate.dialect.sequence.ANSISequenceSupport;
import org.hibernate.dialect.sequence.NoSequenceSupport;
import org.hibernate.dialect.sequence.SequenceSupport;
import org.hibernate.dialect.unique.AlterTableUniqueDelegate;
import org.hibernate.dialect.unique.UniqueDelegate;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.exception.ConstraintViolationException.ConstraintKind;
import org.hibernate.exception.LockTimeoutException;
import org.hibernate.exception.spi.SQLExceptionConversionDelegate;
import org.hibernate.exception.spi.ViolatedConstraintNameExtractor;
import org.hibernate.query.sqm.CastType;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.sql.ast.SqlAstTranslator;
import org.hibernate.sql.ast.SqlAstTranslatorFactory;
import org.hibernate.sql.ast.spi.SqlAppender;
import org.hibernate.sql.ast.spi.StandardSqlAstTranslatorFactory;
import org.hibernate.sql.ast.tree.Statement;
import org.hibernate.sql.exec.spi.JdbcOperation;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.jdbc.TimestampUtcAsOffsetDateTimeJdbcType;
import org.hibernate.type.descriptor.jdbc.UUIDJdbcType;
import org.hibernate.type.descriptor.sql.internal.DdlTypeImpl;
import org.jspecify.annotations.Nullable;

/**
 * SQLRite for Hibernate 6.6 and 7. It starts from Hibernate's standard SQL and not from the community's SQLite dialect,
 * which is a jar of its own and leaves out foreign keys, unique keys and locks.
 */
public final class HibernateDialect extends Dialect {
    /**
     * Where a dialect has no sequences, Hibernate counts in tables whose one column is {@code next_val}. A sequence in the
     * place of such a table would start again, and give ids that are taken.
     */
    private static final String KEEPS_ID_TABLES = "SELECT 1 FROM pragma_format WHERE format = 'compatible' UNION ALL"
            + " SELECT 1 FROM pragma_table_list t, pragma_table_info(t.name) c"
            + " WHERE t.type = 'table' AND t.ncol = 1 AND lower(c.name) = 'next_val'";
    /** Each form of the engine's messages about constraints, with the name as its one group. */
    private static final List<Pattern> VIOLATIONS = Stream.of(
                    "UNIQUE constraint failed: .*\\) in (.*[^)])",
                    "UNIQUE constraint failed: index '(.*?)' \\(.*",
                    "UNIQUE constraint failed: (.*?) \\(.*",
                    "FOREIGN KEY constraint failed: (.*?): .*",
                    "(?:CHECK|NOT NULL) constraint failed: (.*)")
            .map(form -> Pattern.compile(".*?" + form, Pattern.DOTALL))
            .toList();

    private static final SequenceSupport SEQUENCES = new ANSISequenceSupport() {
        @Override
        public String getDropSequenceString(String name) {
            return "drop sequence if exists " + name;
        }
    };

    /** Whether the database has {@code dialect=standard}. */
    private final boolean standard;

    private final boolean sequences;

    /** Asks the database how it is set up. One that cannot be asked is taken to be as release 0.1.0 would have left it. */
    public HibernateDialect(DialectResolutionInfo info) {
        super(info);
        DatabaseMetaData database = info.getDatabaseMetadata();
        try {
            standard = database != null && Product.isStandard(database.getConnection());
            sequences = database != null && !Product.answers(database.getConnection(), KEEPS_ID_TABLES);
        } catch (SQLException e) {
            throw new JDBCException("cannot read how the database is set up", e);
        }
    }

    @Override
    protected String columnType(int code) {
        return switch (code) {
            case SqlTypes.TIME, SqlTypes.TIME_UTC -> "time($p)";
            case SqlTypes.TIMESTAMP_WITH_TIMEZONE, SqlTypes.TIMESTAMP_UTC -> "timestamp($p) with time zone";
            default -> super.columnType(code);
        };
    }

    @Override
    public void contributeTypes(TypeContributions types, ServiceRegistry services) {
        super.contributeTypes(types, services);
        types.contributeJdbcType(UUIDJdbcType.INSTANCE);
        types.contributeJdbcType(TimestampUtcAsOffsetDateTimeJdbcType.INSTANCE);
        types.getTypeConfiguration().getDdlTypeRegistry().addDescriptor(new DdlTypeImpl(SqlTypes.UUID, "uuid", this));
    }

    /** Lets a schema that was written by hand pass validation: TEXT holds a CLOB, and REAL a double. */
    @Override
    public boolean equivalentTypes(int mapped, int found) {
        return super.equivalentTypes(mapped, found)
                || (found == Types.VARCHAR && (SqlTypes.isCharacterOrClobType(mapped) || mapped == SqlTypes.JSON))
                || (found == Types.VARBINARY && (SqlTypes.isBinaryType(mapped) || mapped == Types.BLOB));
    }

    @Override
    public TimeZoneSupport getTimeZoneSupport() {
        return TimeZoneSupport.NORMALIZE;
    }

    @Override
    public void initializeFunctionRegistry(FunctionContributions contributions) {
        super.initializeFunctionRegistry(contributions);
        CommonFunctionFactory functions = new CommonFunctionFactory(contributions);
        // The engine's concat() passes over NULL, and its mod() gives a real.
        functions.concat_pipeOperator();
        functions.mod_operator();
        functions.windowFunctions();
        functions.listagg(null);
        functions.inverseDistributionOrderedSetAggregates();
        functions.hypotheticalOrderedSetAggregates_windowEmulation();
        functions.everyAny_boolAndOr();
        functions.median();
        functions.trunc_dateTrunc();
        functions.dateTrunc();
        functions.format_formatdatetime();
        functions.ascii();
        functions.chr_char();
        functions.bitand();
        functions.bitor();
        functions.bitxor();
        functions.bitnot();
        functions.pi();
        functions.cot();
        functions.log10();
        functions.radians();
        functions.degrees();
        functions.rand();
        functions.space();
        functions.reverse();
        functions.substr();
        functions.instr();
        functions.position();

        functions.soundex();
        functions.daynameMonthname();
        functions.stddevPopSamp();
        functions.varPopSamp();
        functions.repeat();
        functions.octetLength();
        functions.bitLength();
    }

    @Override
    public String currentTimestamp() {
        return "now()";
    }

    @Override
    public boolean supportsCurrentTimestampSelection() {
        return true;
    }

    @Override
    public boolean isCurrentTimestampSelectStringCallable() {
        return false;
    }

    @Override
    public String getCurrentTimestampSelectString() {
        return "select now()";
    }

    @Override
    public void appendBooleanValueString(SqlAppender sql, boolean value) {
        sql.appendSql(value);
    }

    @Override
    public String castPattern(CastType from, CastType to) {
        if (from == CastType.STRING && to == CastType.BOOLEAN) {
            return "to_boolean(?1)";
        }
        return from == CastType.BOOLEAN && to == CastType.STRING
                ? "case ?1 when true then 'true' when false then 'false' end"
                : super.castPattern(from, to);
    }

    /** HQL's patterns are Java's, as {@code formatdatetime} takes them. */
    @Override
    public void appendDatetimeFormat(SqlAppender sql, String format) {
        sql.appendSql(format.replace("'", "''"));
    }

    @Override
    public SequenceSupport getSequenceSupport() {
        return sequences ? SEQUENCES : NoSequenceSupport.INSTANCE;
    }

    @Override
    public @Nullable String getQuerySequencesString() {
        return sequences ? "select * from information_schema.sequences" : null;
    }

    @Override
    public DmlTargetColumnQualifierSupport getDmlTargetColumnQualifierSupport() {
        return DmlTargetColumnQualifierSupport.TABLE_ALIAS;
    }

    @Override
    public boolean supportsFromClauseInUpdate() {
        return true;
    }

    @Override
    public boolean supportsCommentOn() {
        return true;
    }

    @Override
    public boolean supportsTupleCounts() {
        return true;
    }

    @Override
    public boolean requiresParensForTupleDistinctCounts() {
        return true;
    }

    @Override
    public boolean supportsOffsetInSubquery() {
        return true;
    }

    @Override
    public ViolatedConstraintNameExtractor getViolatedConstraintNameExtractor() {
        return HibernateDialect::violated;
    }

    /** The constraint's name, or for one that has none its columns or its text. */
    private static @Nullable String violated(SQLException error) {
        return VIOLATIONS.stream()
                .map(form -> form.matcher(String.valueOf(error.getMessage())))
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .findFirst()
                .orElse(null);
    }

    @Override
    public IdentityColumnSupport getIdentityColumnSupport() {
        return new IdentityColumnSupportImpl() {
            @Override
            public boolean supportsIdentityColumns() {
                return true;
            }

            @Override
            public String getIdentityColumnString(int type) {
                return "generated by default as identity";
            }

            @Override
            public String getIdentitySelectString(String table, String column, int type) {
                return "select last_insert_rowid()";
            }
        };
    }

    @Override
    public String getNoColumnsInsertString() {
        return "default values";
    }

    /** Adds each key under Hibernate's name for it, by which a later schema update knows that it is there. */
    @Override
    public UniqueDelegate getUniqueDelegate() {
        return new AlterTableUniqueDelegate(this);
    }

    @Override
    public String getAddColumnString() {
        return "add column";
    }

    @Override
    public boolean dropConstraints() {
        return false;
    }

    @Override
    public String getCascadeConstraintsString() {
        return " cascade";
    }

    @Override
    public boolean supportsIfExistsBeforeTableName() {
        return true;
    }

    @Override
    public boolean supportsIfExistsBeforeConstraintName() {
        return true;
    }

    @Override
    public boolean qualifyIndexName() {
        return false;
    }

    @Override
    public boolean supportsNoWait() {
        return true;
    }

    @Override
    public boolean supportsSkipLocked() {
        return true;
    }

    @Override
    public String getForUpdateNowaitString() {
        return " for update nowait";
    }

    @Override
    public String getForUpdateNowaitString(String aliases) {
        return getForUpdateNowaitString();
    }

    @Override
    public String getForUpdateSkipLockedString() {
        return " for update skip locked";
    }

    @Override
    public String getForUpdateSkipLockedString(String aliases) {
        return getForUpdateSkipLockedString();
    }

    /** Hibernate writes 0 for no wait, and -2 for skipping. Any other wait is the connection's busy_timeout. */
    @Override
    public String getWriteLockString(int timeout) {
        return timeout == 0
                ? getForUpdateNowaitString()
                : timeout == -2 ? getForUpdateSkipLockedString() : getForUpdateString();
    }

    @Override
    public String getReadLockString(int timeout) {
        return getWriteLockString(timeout);
    }

    @Override
    public LimitHandler getLimitHandler() {
        return OffsetFetchLimitHandler.INSTANCE;
    }

    @Override
    public NullOrdering getNullOrdering() {
        return NullOrdering.SMALLEST;
    }

    @Override
    public boolean supportsWindowFunctions() {
        return true;
    }

    @Override
    public boolean supportsRecursiveCTE() {
        return true;
    }

    @Override
    public boolean supportsCaseInsensitiveLike() {
        return true;
    }

    @Override
    public String getCaseInsensitiveLike() {
        return "ilike";
    }

    @Override
    public SQLExceptionConversionDelegate buildSQLExceptionConversionDelegate() {
        return (error, message, sql) -> switch (String.valueOf(error.getSQLState())) {
            case "23505" ->
                new ConstraintViolationException(message, error, sql, ConstraintKind.UNIQUE, violated(error));
            case "40XL1" -> new LockTimeoutException(message, error, sql);
            default -> null;
        };
    }

    @Override
    public SqlAstTranslatorFactory getSqlAstTranslatorFactory() {
        return new StandardSqlAstTranslatorFactory() {
            @Override
            protected <T extends JdbcOperation> SqlAstTranslator<T> buildTranslator(
                    SessionFactoryImplementor factory, Statement statement) {
                return new HibernateTranslator<>(factory, statement, standard);
            }
        };
    }
}
