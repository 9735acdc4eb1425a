package org.sqlrite.jdbc.adapter;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.query.sqm.BinaryArithmeticOperator;
import org.hibernate.sql.ast.Clause;
import org.hibernate.sql.ast.spi.StandardSqlAstTranslator;
import org.hibernate.sql.ast.tree.SqlAstNode;
import org.hibernate.sql.ast.tree.Statement;
import org.hibernate.sql.ast.tree.expression.BinaryArithmeticExpression;
import org.hibernate.sql.ast.tree.expression.CastTarget;
import org.hibernate.sql.ast.tree.expression.Expression;
import org.hibernate.sql.ast.tree.expression.ExtractUnit;
import org.hibernate.sql.ast.tree.expression.FunctionExpression;
import org.hibernate.sql.ast.tree.expression.Literal;
import org.hibernate.sql.ast.tree.expression.SelfRenderingExpression;
import org.hibernate.sql.ast.tree.expression.UnaryOperation;
import org.hibernate.sql.ast.tree.from.NamedTableReference;
import org.hibernate.sql.ast.tree.insert.ConflictClause;
import org.hibernate.sql.ast.tree.predicate.LikePredicate;
import org.hibernate.sql.ast.tree.update.UpdateStatement;
import org.hibernate.sql.exec.spi.JdbcOperation;
import org.hibernate.sql.model.ast.ColumnWriteFragment;

/** Writes the parts of HQL for which SQLite's dialect differs from the standard. */
final class HibernateTranslator<T extends JdbcOperation> extends StandardSqlAstTranslator<T> {
    private final boolean standard;

    HibernateTranslator(SessionFactoryImplementor factory, Statement statement, boolean standard) {
        super(factory, statement);
        this.standard = standard;
    }

    /** An UPDATE with joins has its table again in FROM, and the alias goes there. */
    @Override
    protected void renderDmlTargetTableExpression(NamedTableReference table) {
        super.renderDmlTargetTableExpression(table);
        boolean joins = getStatementStack().getCurrent() instanceof UpdateStatement update
                && hasNonTrivialFromClause(update.getFromClause());
        if (!joins && table.getIdentificationVariable() != null) {
            appendSql((getClauseStack().getCurrent() == Clause.INSERT ? " as " : " ")
                    + table.getIdentificationVariable());
        }
    }

    @Override
    protected void renderFromClauseAfterUpdateSet(UpdateStatement update) {
        renderFromClauseJoiningDmlTargetReference(update);
    }

    /** In SQLite's dialect {@code mod} gives a real. */
    @Override
    public void visitBinaryArithmeticExpression(BinaryArithmeticExpression arithmetic) {
        if (!standard && arithmetic.getOperator() == BinaryArithmeticOperator.MODULO) {
            appendSql("jdbc_mod(");
            arithmetic.getLeftHandOperand().accept(this);
            appendSql(',');
            arithmetic.getRightHandOperand().accept(this);
            appendSql(')');
        } else {
            super.visitBinaryArithmeticExpression(arithmetic);
        }
    }

    /** A generated timestamp must tell two writes in one second apart, and SQLite's CURRENT_TIMESTAMP has no fraction. */
    @Override
    public void visitColumnWriteFragment(ColumnWriteFragment value) {
        if ("current_timestamp".equalsIgnoreCase(value.getFragment())) {
            appendSql("now()");
        } else {
            super.visitColumnWriteFragment(value);
        }
    }

    /** In JPA a backslash escapes nothing unless the query says so. */
    @Override
    public void visitLikePredicate(LikePredicate like) {
        super.visitLikePredicate(like);
        if (standard && like.getEscapeCharacter() == null) {
            appendSql(" escape ''");
        }
    }

    @Override
    protected void visitConflictClause(ConflictClause clause) {
        visitStandardConflictClause(clause);
    }

    @Override
    public void visitExtractUnit(ExtractUnit unit) {
        appendSql(unitOf(unit));
    }

    @Override
    public void visitSelfRenderingExpression(SelfRenderingExpression expression) {
        if (expression instanceof FunctionExpression call
                && (call.getFunctionName().equals("timestampadd")
                        || call.getFunctionName().equals("timestampdiff"))) {
            List<? extends SqlAstNode> arguments = call.getArguments();
            String unit = unitOf(arguments.get(0));
            if (unit.equals("second") && isStoredDuration(arguments.get(1))) {
                unit = "nanosecond";
            }
            // Only dateadd takes a fraction of a second.
            boolean fractional = unit.equals("second") && call.getFunctionName().equals("timestampadd");
            appendSql((fractional ? "dateadd" : call.getFunctionName()) + "('" + unit + "',");
            arguments.get(1).accept(this);
            appendSql(',');
            arguments.get(2).accept(this);
            appendSql(')');
        } else if (expression instanceof FunctionExpression call
                && call.getFunctionName().equals("extract")
                && call.getArguments().get(0) instanceof ExtractUnit field
                && unitOf(field).equals("second")) {
            // HQL's second has its fraction, and the engine's is whole.
            appendSql("(extract(second from ");
            call.getArguments().get(1).accept(this);
            appendSql(")+extract(nanosecond from ");
            call.getArguments().get(1).accept(this);
            appendSql(")/1e9)");
        } else if (!standard
                && expression instanceof FunctionExpression call
                && call.getFunctionName().equals("cast")
                && call.getArguments().get(1) instanceof CastTarget target
                && target.getLength() != null) {
            // In SQLite's dialect a CAST cuts nothing off.
            appendSql("substr(");
            super.visitSelfRenderingExpression(expression);
            appendSql(",1," + target.getLength() + ")");
        } else {
            super.visitSelfRenderingExpression(expression);
        }
    }

    /** A Duration is stored and bound as nanoseconds, though Hibernate asks for it to be added as seconds. */
    private static boolean isStoredDuration(SqlAstNode node) {
        if (node instanceof BinaryArithmeticExpression scaled) {
            return isStoredDuration(scaled.getLeftHandOperand()) || isStoredDuration(scaled.getRightHandOperand());
        }
        if (node instanceof Literal literal) {
            return literal.getLiteralValue() instanceof Duration;
        }
        if (node instanceof UnaryOperation negated) {
            return isStoredDuration(negated.getOperand());
        }
        return node instanceof Expression expression
                && expression.getExpressionType() != null
                && expression
                                .getExpressionType()
                                .getSingleJdbcMapping()
                                .getJavaTypeDescriptor()
                                .getJavaTypeClass()
                        == Duration.class;
    }

    /**
     * The engine's name for a node's unit of time. Hibernate 7 moved the enum of units to another package, so one jar
     * can neither name it nor override the dialect's methods that take it.
     */
    private static String unitOf(SqlAstNode node) {
        try {
            String name = ((Enum<?>) node.getClass().getMethod("getUnit").invoke(node)).name();
            return name.equals("NATIVE") ? "nanosecond" : name.replace("_", "").toLowerCase(Locale.ROOT);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this version of Hibernate is not supported", e);
        }
    }
}
