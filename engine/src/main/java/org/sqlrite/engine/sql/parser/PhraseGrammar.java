package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.StringProvider;
import net.sf.jsqlparser.parser.Token;
import net.sf.jsqlparser.schema.Sequence;
import net.sf.jsqlparser.statement.alter.sequence.AlterSequence;
import net.sf.jsqlparser.statement.comment.Comment;
import net.sf.jsqlparser.statement.create.sequence.CreateSequence;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.merge.MergeDelete;
import net.sf.jsqlparser.statement.merge.MergeInsert;
import net.sf.jsqlparser.statement.merge.MergeOperation;
import net.sf.jsqlparser.statement.merge.MergeUpdate;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.SequenceOptions;
import org.sqlrite.engine.sql.ast.SequenceOptions.Setting;

/**
 * Has JSqlParser parse a {@link Phrase}, and converts its tree at once. A phrase only ever holds the keywords of clauses
 * that are converted here, so none can be passed over.
 */
final class PhraseGrammar {
    private PhraseGrammar() {}

    /** A WHEN clause, by the numbers of its placeholders; {@link Arrangement#NONE} for one that it lacks. */
    record When(Definition.Event event, int condition, int columns, int values) {}

    /** What a comment is on: the number of parts in the name, and whether the last is a column. */
    record Subject(int parts, boolean column) {}

    /** Checks a phrase that has nothing to arrange. */
    static void check(Phrase phrase) {
        parse(phrase, Object.class);
    }

    static List<When> merge(Phrase phrase) {
        List<MergeOperation> operations = parse(phrase, Merge.class).getOperations();
        if (operations == null || operations.isEmpty()) {
            throw phrase.rejectedAt(0);
        }
        return operations.stream().map(PhraseGrammar::when).toList();
    }

    private static When when(MergeOperation operation) {
        if (operation instanceof MergeUpdate update) {
            int set = number(update.getUpdateSets().get(0).getValue(0));
            return new When(Definition.Event.UPDATE, number(update.getAndPredicate()), Arrangement.NONE, set);
        } else if (operation instanceof MergeInsert insert) {
            int columns = insert.getColumns() == null || insert.getColumns().isEmpty()
                    ? Arrangement.NONE
                    : number(insert.getColumns().get(0));
            return new When(
                    Definition.Event.INSERT,
                    number(insert.getAndPredicate()),
                    columns,
                    number(insert.getValues().get(0)));
        }
        return new When(
                Definition.Event.DELETE,
                number(((MergeDelete) operation).getAndPredicate()),
                Arrangement.NONE,
                Arrangement.NONE);
    }

    /** The options of CREATE or ALTER SEQUENCE. Each number in the phrase is a position in {@code numbers}. */
    static List<SequenceOptions.Option> options(Phrase phrase, List<Long> numbers) {
        Object statement = parse(phrase, Object.class);
        Sequence sequence = statement instanceof CreateSequence create
                ? create.getSequence()
                : ((AlterSequence) statement).getSequence();
        List<SequenceOptions.Option> options = new ArrayList<>();
        for (Sequence.Parameter parameter :
                sequence.getParameters() == null ? List.<Sequence.Parameter>of() : sequence.getParameters()) {
            Long value = parameter.getValue() == null
                    ? null
                    : numbers.get(parameter.getValue().intValue());
            switch (parameter.getOption()) {
                case START, START_WITH -> options.add(new SequenceOptions.Option(Setting.START, value));
                case RESTART_WITH -> options.add(new SequenceOptions.Option(Setting.RESTART, value));
                case INCREMENT, INCREMENT_BY -> options.add(new SequenceOptions.Option(Setting.INCREMENT, value));
                case MINVALUE, NOMINVALUE, NO_MINVALUE ->
                    options.add(new SequenceOptions.Option(Setting.MINVALUE, value));
                case MAXVALUE, NOMAXVALUE, NO_MAXVALUE ->
                    options.add(new SequenceOptions.Option(Setting.MAXVALUE, value));
                case CACHE, NOCACHE -> options.add(new SequenceOptions.Option(Setting.CACHE, value));
                case CYCLE -> options.add(new SequenceOptions.Option(Setting.CYCLE, 1L));
                case NOCYCLE, NO_CYCLE -> options.add(new SequenceOptions.Option(Setting.CYCLE, null));
                default -> throw EngineException.unsupported("the sequence option " + parameter.getOption());
            }
        }
        return List.copyOf(options);
    }

    static Subject comment(Phrase phrase) {
        Comment comment = parse(phrase, Comment.class);
        Object subject = comment.getColumn() != null
                ? comment.getColumn()
                : comment.getView() != null ? comment.getView() : comment.getTable();
        return new Subject(subject.toString().split("\\.", -1).length, comment.getColumn() != null);
    }

    private static int number(@Nullable Expression placeholder) {
        return placeholder == null
                ? Arrangement.NONE
                : Integer.parseInt(placeholder.toString().substring(1));
    }

    private static <T> T parse(Phrase phrase, Class<T> type) {
        CCJSqlParser parser = new CCJSqlParser(new StringProvider(phrase.text()));
        try {
            Object statement = parser.SingleStatement();
            if (parser.getToken(1).kind == CCJSqlParserConstants.EOF && type.isInstance(statement)) {
                return type.cast(statement);
            }
        } catch (IllegalArgumentException mismatched) {
            // How JSqlParser refuses an action that does not go with its WHEN.
            throw rejection(phrase, parser.getToken(0));
        } catch (ParseException rejected) {
            throw rejection(phrase, parser.getToken(1));
        }
        throw rejection(phrase, parser.getToken(1));
    }

    private static EngineException rejection(Phrase phrase, Token next) {
        return phrase.rejectedAt(next.kind == CCJSqlParserConstants.EOF ? 0 : next.beginColumn);
    }
}
