package org.sqlrite.engine.sql.parser;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.arithmetic.Addition;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.SelectItem;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.parser.Outline.Piece;

/**
 * Runs JSqlParser over the shape of an {@link Outline} and converts its tree at once.
 *
 * <p>JSqlParser knows many dialects, so it accepts more than SQLite does. The conversion therefore ticks off, in
 * order, the piece that each node it handles must have come from. A piece that went into any other node or clause is
 * never ticked off, and the outline is rejected there.
 */
final class Grammar {
    private final String shape;
    private int matched;
    private boolean diverged;

    private Grammar(String shape) {
        this.shape = shape;
    }

    static Arrangement arrange(String shape) {
        Grammar grammar = new Grammar(shape);
        OutlineParser parser = new OutlineParser(shape);
        Arrangement layout;
        try {
            if (grammar.at(Piece.SELECT)) {
                layout = grammar.select(parser.PlainSelect());
            } else if (grammar.at(Piece.CASE)) {
                layout = grammar.branches((CaseExpression) parser.CaseWhenExpression());
            } else {
                layout = grammar.condition(parser.Expression());
            }
        } catch (ParseException e) {
            return new Arrangement.Rejected(parser.nextPiece());
        }
        return grammar.diverged || grammar.matched < shape.length()
                ? new Arrangement.Rejected(grammar.matched)
                : layout;
    }

    private Arrangement select(PlainSelect select) {
        match(Piece.SELECT);
        boolean distinct = select.getDistinct() != null;
        if (distinct) {
            match(Piece.DISTINCT);
        }
        List<Arrangement.Item> items = new ArrayList<>();
        for (SelectItem<?> item : select.getSelectItems()) {
            separate(items, Piece.COMMA);
            int number = placeholder(Piece.ITEM, item.getExpression());
            int alias = Arrangement.NONE;
            if (item.getAlias() != null) {
                if (item.getAlias().isUseAs()) {
                    match(Piece.AS);
                }
                alias = number(Piece.NAME, item.getAlias().getName());
            }
            items.add(new Arrangement.Item(number, alias));
        }
        List<Arrangement.Source> sources = sources(select);
        int where = clause(Piece.WHERE, select.getWhere());
        List<Integer> groupBy = new ArrayList<>();
        if (select.getGroupBy() != null) {
            for (Expression term : select.getGroupBy().getGroupByExpressionList()) {
                groupBy.add(clause(groupBy.isEmpty() ? Piece.GROUP_BY : Piece.COMMA, term));
            }
        }
        return new Arrangement.Select(
                distinct, items, sources, where, groupBy, clause(Piece.HAVING, select.getHaving()));
    }

    private List<Arrangement.Source> sources(PlainSelect select) {
        List<Arrangement.Source> sources = new ArrayList<>();
        if (select.getFromItem() != null) {
            match(Piece.FROM);
            sources.add(new Arrangement.Source(
                    placeholder(Piece.TABLE, select.getFromItem()), Arrangement.NONE, Arrangement.NONE));
        }
        for (Join join : select.getJoins() == null ? List.<Join>of() : select.getJoins()) {
            match(Piece.JOIN);
            int table = placeholder(Piece.TABLE, join.getFromItem());
            int on = Arrangement.NONE;
            int using = Arrangement.NONE;
            if (!join.getOnExpressions().isEmpty()) {
                on = clause(Piece.ON, join.getOnExpressions().iterator().next());
            } else if (!join.getUsingColumns().isEmpty()) {
                using = placeholder(Piece.USING, join.getUsingColumns().get(0));
            }
            sources.add(new Arrangement.Source(table, on, using));
        }
        return sources;
    }

    private Arrangement branches(CaseExpression node) {
        match(Piece.CASE);
        Expression subject = node.getSwitchExpression();
        int operand = subject == null ? Arrangement.NONE : placeholder(Piece.VALUE, subject);
        List<Arrangement.Branch> branches = new ArrayList<>();
        for (WhenClause when : node.getWhenClauses()) {
            branches.add(new Arrangement.Branch(
                    clause(Piece.WHEN, when.getWhenExpression()), clause(Piece.THEN, when.getThenExpression())));
        }
        int otherwise = clause(Piece.ELSE, node.getElseExpression());
        match(Piece.END);
        return new Arrangement.Case(operand, branches, otherwise);
    }

    private Arrangement condition(Expression node) {
        List<List<Arrangement.Run>> alternatives = new ArrayList<>();
        for (Expression alternative : flatten(node, OrExpression.class)) {
            separate(alternatives, Piece.OR);
            List<Arrangement.Run> runs = new ArrayList<>();
            for (Expression term : flatten(alternative, AndExpression.class)) {
                separate(runs, Piece.AND);
                Deque<Expression> links = flatten(term, Addition.class);
                int start = placeholder(Piece.VALUE, links.removeFirst());
                int last = start;
                for (Expression link : links) {
                    last = clause(Piece.LINK, link);
                }
                runs.add(new Arrangement.Run(start, last + 1));
            }
            alternatives.add(runs);
        }
        return new Arrangement.Condition(alternatives);
    }

    /** The operands of a left-deep chain, found without recursion. */
    private static Deque<Expression> flatten(Expression node, Class<? extends BinaryExpression> operator) {
        Deque<Expression> operands = new ArrayDeque<>();
        Expression rest = node;
        while (operator.isInstance(rest)) {
            BinaryExpression pair = operator.cast(rest);
            operands.addFirst(pair.getRightExpression());
            rest = pair.getLeftExpression();
        }
        operands.addFirst(rest);
        return operands;
    }

    private int clause(Piece keyword, @Nullable Expression node) {
        if (node == null) {
            return Arrangement.NONE;
        }
        match(keyword);
        return placeholder(Piece.VALUE, node);
    }

    private int placeholder(Piece piece, Object node) {
        if (node instanceof Column column) {
            return number(piece, column.getColumnName());
        }
        if (node instanceof Table table) {
            return number(piece, table.getName());
        }
        diverged = true;
        return Arrangement.NONE;
    }

    private int number(Piece piece, String image) {
        match(piece);
        return Integer.parseInt(image, 1, image.length(), 10);
    }

    private void separate(List<?> earlier, Piece separator) {
        if (!earlier.isEmpty()) {
            match(separator);
        }
    }

    private void match(Piece piece) {
        if (!diverged && at(piece)) {
            matched++;
        } else {
            diverged = true;
        }
    }

    private boolean at(Piece piece) {
        return matched < shape.length() && shape.charAt(matched) == piece.code;
    }
}
