package org.sqlrite.engine.sql.parser;

import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.ast.Window;

/** Prints expressions and queries as fully parenthesised SQL, and other nodes as their parts that are set. */
final class TreePrinter {
    private final String sql;

    private TreePrinter(String sql) {
        this.sql = sql;
    }

    static String print(Parsed parsed) {
        return new TreePrinter(parsed.sql()).node(parsed.statement());
    }

    private String node(Object node) {
        if (node instanceof Expr expr) {
            return expr(expr);
        } else if (node instanceof Query query) {
            return optional("WITH ", query.with(), " ")
                    + node(query.body())
                    + optional(" ORDER BY ", query.orderBy(), "")
                    + optional(" LIMIT ", query.limit(), "")
                    + optional(" OFFSET ", query.offset(), "")
                    + (query.locking() == null
                                    ? ""
                                    : " FOR UPDATE " + query.locking().waiting())
                            .replace(" WAIT", "");
        } else if (node instanceof Query.Body body) {
            return body(body);
        } else if (node instanceof From from) {
            return from(from);
        } else if (node instanceof Query.CommonTable table) {
            return node(table.name()) + optional("(", table.columns(), ")") + " AS (" + node(table.query()) + ")";
        } else if (node instanceof Query.Star star) {
            return optional("", star.table(), ".") + "*";
        } else if (node instanceof Query.Output output) {
            return node(output.expr()) + optional(" AS ", output.alias(), "");
        } else if (node instanceof Query.NamedWindow window) {
            return node(window.name()) + " AS " + node(window.window());
        } else if (node instanceof Window window) {
            return "("
                    + (optional("", window.base(), "")
                                    + optional(" PARTITION BY ", window.partitionBy(), "")
                                    + optional(" ORDER BY ", window.orderBy(), "")
                                    + optional(" ", window.frame(), ""))
                            .strip()
                    + ")";
        } else if (node instanceof Window.Frame frame) {
            return frame.unit() + " BETWEEN " + node(frame.start()) + " AND " + node(frame.end()) + " EXCLUDE "
                    + node(frame.exclude());
        } else if (node instanceof Window.Bound bound) {
            return optional("", bound.offset(), " ") + node(bound.kind());
        } else if (node instanceof OrderTerm term) {
            String nulls = term.nullsFirst() == null ? "" : term.nullsFirst() ? " NULLS FIRST" : " NULLS LAST";
            return node(term.expr()) + (term.descending() ? " DESC" : "") + nulls;
        } else if (node instanceof Expr.When when) {
            return "WHEN " + node(when.condition()) + " THEN " + node(when.result());
        } else if (node instanceof Name name) {
            return Identifiers.quote(name.text());
        } else if (node instanceof QualifiedName name) {
            return optional("", name.schema(), ".") + node(name.name());
        } else if (node instanceof TypeName type) {
            return type.words() + optional("(", type.arguments(), ")");
        } else if (node instanceof Span span) {
            return "<" + span.in(sql) + ">";
        } else if (node instanceof List<?> list) {
            return join(list, ", ");
        } else if (node instanceof Enum<?> constant) {
            return constant.name().replace('_', ' ');
        }
        return node instanceof Record record ? parts(record) : node.toString();
    }

    private String parts(Record record) {
        StringJoiner parts = new StringJoiner("; ", record.getClass().getSimpleName() + "{", "}");
        for (RecordComponent component : record.getClass().getRecordComponents()) {
            Object value;
            try {
                value = component.getAccessor().invoke(record);
            } catch (ReflectiveOperationException e) {
                throw new AssertionError(e);
            }
            if (Boolean.TRUE.equals(value)) {
                parts.add(component.getName());
            } else if (value != null && !List.of(false, List.of(), Map.of()).contains(value)) {
                parts.add(component.getName() + ": " + node(value));
            }
        }
        return parts.toString();
    }

    private String body(Query.Body body) {
        if (body instanceof Query.Select select) {
            return (select.distinct() ? "SELECT DISTINCT " : "SELECT ")
                    + node(select.items())
                    + optional(" FROM ", select.from(), "")
                    + optional(" WHERE ", select.where(), "")
                    + optional(" GROUP BY ", select.groupBy(), "")
                    + optional(" HAVING ", select.having(), "")
                    + optional(" WINDOW ", select.windows(), "");
        }
        if (body instanceof Query.Values values) {
            return "VALUES (" + join(values.rows(), "), (") + ")";
        }
        Query.Compound compound = (Query.Compound) body;
        StringBuilder text = new StringBuilder(node(compound.arms().get(0)));
        for (int i = 1; i < compound.arms().size(); i++) {
            text.append(" " + node(compound.operators().get(i - 1)) + " "
                    + node(compound.arms().get(i)));
        }
        return text.toString();
    }

    private String from(From from) {
        if (from instanceof From.Named named) {
            return node(named.name())
                    + optional(" AS ", named.alias(), "")
                    + optional(" INDEXED BY ", named.indexedBy(), "")
                    + (named.notIndexed() ? " NOT INDEXED" : "");
        } else if (from instanceof From.Call call) {
            return node(call.name()) + "(" + node(call.arguments()) + ")" + optional(" AS ", call.alias(), "");
        } else if (from instanceof From.Derived derived) {
            return "(" + node(derived.query()) + ")" + optional(" AS ", derived.alias(), "")
                    + optional("(", derived.columns(), ")");
        }
        From.Join join = (From.Join) from;
        return "(" + node(join.left()) + (join.natural() ? " NATURAL " : " ") + join.kind() + " JOIN "
                + node(join.right()) + optional(" ON ", join.on(), "") + optional(" USING (", join.using(), ")") + ")";
    }

    private String expr(Expr expr) {
        if (expr instanceof Expr.Literal literal) {
            return literal(literal.value());
        } else if (expr instanceof Expr.Parameter parameter) {
            return "?" + parameter.number();
        } else if (expr instanceof Expr.Column column) {
            return optional("", column.schema(), ".") + optional("", column.table(), ".") + node(column.name());
        } else if (expr instanceof Expr.Call call) {
            return call(call);
        } else if (expr instanceof Expr.Cast cast) {
            return "CAST(" + node(cast.operand()) + " AS " + node(cast.type()) + ")";
        } else if (expr instanceof Expr.Case c) {
            return "CASE " + optional("", c.operand(), " ") + join(c.branches(), " ")
                    + optional(" ELSE ", c.otherwise(), "") + " END";
        } else if (expr instanceof Expr.Raise raise) {
            return "RAISE(" + raise.action() + optional(", ", raise.message(), "") + ")";
        }
        return "(" + operation(expr) + ")";
    }

    private String operation(Expr expr) {
        if (expr instanceof Expr.Unary unary) {
            return List.of("- ", "+ ", "~ ", "NOT ").get(unary.op().ordinal()) + node(unary.operand());
        } else if (expr instanceof Expr.Binary binary) {
            return node(binary.left()) + " " + binary.op().symbol() + " " + node(binary.right());
        } else if (expr instanceof Expr.And and) {
            return join(and.operands(), " AND ");
        } else if (expr instanceof Expr.Or or) {
            return join(or.operands(), " OR ");
        } else if (expr instanceof Expr.Between between) {
            return node(between.operand()) + " BETWEEN " + node(between.low()) + " AND " + node(between.high());
        } else if (expr instanceof Expr.InList in) {
            return node(in.operand()) + " IN (" + node(in.items()) + ")";
        } else if (expr instanceof Expr.InQuery in) {
            return node(in.operand()) + " IN (" + node(in.query()) + ")";
        } else if (expr instanceof Expr.Like like) {
            return node(like.operand()) + " " + like.operator() + " " + node(like.pattern())
                    + optional(" ESCAPE ", like.escape(), "");
        } else if (expr instanceof Expr.Collate collate) {
            return node(collate.operand()) + " COLLATE " + node(collate.collation());
        } else if (expr instanceof Expr.Row row) {
            return node(row.items());
        } else if (expr instanceof Expr.Exists exists) {
            return "EXISTS (" + node(exists.query()) + ")";
        }
        return node(((Expr.Subquery) expr).query());
    }

    private String call(Expr.Call call) {
        String name = call.name().text();
        if (name.startsWith("-") || name.startsWith("<")) {
            return "(" + join(call.arguments(), " " + name + " ") + ")";
        }
        return node(call.name()) + (call.distinct() ? "(DISTINCT " : "(") + node(call.arguments())
                + optional(" ORDER BY ", call.orderBy(), "") + ")" + optional(" FILTER (WHERE ", call.filter(), ")")
                + optional(" OVER ", call.over(), "");
    }

    private static String literal(Object value) {
        if (value instanceof String text) {
            return "'" + text.replace("'", "''") + "'";
        } else if (value instanceof byte[] bytes) {
            return "x'" + HexFormat.of().formatHex(bytes) + "'";
        } else if (value instanceof float[] vector) {
            return Arrays.toString(vector);
        } else if (value instanceof BigDecimal exact) {
            return exact + "/*exact*/";
        }
        return String.valueOf(value);
    }

    private String optional(String before, Object node, String after) {
        return node == null || List.of().equals(node) ? "" : before + node(node) + after;
    }

    private String join(List<?> nodes, String separator) {
        return nodes.stream().map(this::node).collect(Collectors.joining(separator));
    }
}
