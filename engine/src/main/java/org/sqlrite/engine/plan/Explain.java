package org.sqlrite.engine.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.ScalarText;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.sql.ast.Query;

/** Prints a program as an indented tree, in which each node takes its rows from those below it. */
public final class Explain {
    private final List<Line> lines = new ArrayList<>();
    private final Set<Subquery> subqueries = new LinkedHashSet<>();

    /** One node, numbered from 1. A root's parent is 0. */
    public record Line(int id, int parent, int depth, String text) {}

    private Explain() {}

    public static List<Line> of(Program program) {
        Explain explain = new Explain();
        int root = 0;
        if (program instanceof Program.Write write) {
            String verb = write instanceof Program.Insert
                    ? "INSERT INTO "
                    : write instanceof Program.Update
                            ? "UPDATE "
                            : write instanceof Program.Merge ? "MERGE INTO " : "DELETE FROM ";
            root = explain.add(0, verb + write.target().relation().name());
            if (write instanceof Program.Update update) {
                explain.mention(update.set().values());
            }
        }
        explain.visit(program.rows(), root);
        for (int i = 0; i < explain.subqueries.size(); i++) {
            Subquery query = List.copyOf(explain.subqueries).get(i);
            String kind = query.outerReads().isEmpty() ? " (once)" : " (correlated)";
            explain.visit(query.plan(), explain.add(0, query + kind));
        }
        return explain.lines;
    }

    /** Adds a line under another, and returns its id. */
    private int add(int parent, String text) {
        int level = parent == 0 ? 0 : lines.get(parent - 1).depth() + 1;
        lines.add(new Line(lines.size() + 1, parent, level, text));
        return lines.size();
    }

    private void visit(Plan plan, int parent) {
        if (plan instanceof Plan.Project project) {
            mention(project.outputs());
            String name = project.target().name();
            visit(project.input(), name.isEmpty() ? parent : add(parent, "SUBQUERY " + name));
        } else if (plan instanceof Plan.Join join) {
            int line = add(
                    parent,
                    switch (join.kind()) {
                        case INNER -> "JOIN";
                        case LEFT -> "LEFT JOIN";
                        case MATCHED -> "SEMI JOIN";
                        case UNMATCHED -> "ANTI JOIN";
                    });
            visit(join.left(), line);
            visit(join.right(), line);
        } else if (plan instanceof Plan.Append append) {
            int line = append.inputs().size() == 1 ? parent : add(parent, "APPEND");
            append.inputs().forEach(input -> visit(input, line));
        } else if (plan instanceof Plan.Recursion recursion) {
            int line = add(parent, "RECURSE " + recursion.target());
            visit(recursion.seed(), line);
            visit(recursion.step(), line);
        } else if (plan instanceof Plan.Unary unary) {
            int line = add(parent, stage(unary));
            visit(unary.input(), line);
            if (plan instanceof Plan.SetFilter filter) {
                visit(filter.other(), line);
            }
        } else {
            add(parent, leaf(plan));
        }
    }

    private String stage(Plan.Unary plan) {
        if (plan instanceof Plan.Filter filter) {
            return "FILTER " + mention(List.of(filter.condition()));
        } else if (plan instanceof Plan.HashLookup hash) {
            List<String> keys = IntStream.range(0, hash.keys().size())
                    .mapToObj(i -> hash.keys().get(i) + match(hash.probes().get(i)))
                    .toList();
            return keys.isEmpty() ? "MATERIALIZE" : "HASH LOOKUP" + conditions(keys);
        } else if (plan instanceof Plan.Aggregate aggregate) {
            aggregate.calls().forEach(call -> mention(call.scalars()));
            String calls = aggregate.calls().isEmpty() ? "" : ": " + ScalarText.list(aggregate.calls());
            String how = aggregate.sorted() ? "GROUP SORTED ROWS BY " : "HASH GROUP BY ";
            return (aggregate.keys().isEmpty() ? "AGGREGATE" : how + keys(aggregate.keys())) + calls;
        } else if (plan instanceof Plan.Sort sort) {
            return (sort.limit() == null ? "SORT BY " : "TOP-N SORT BY ") + keys(sort.keys());
        } else if (plan instanceof Plan.SortTies sort) {
            return "SORT TIES IN " + keys(sort.sorted()) + " BY " + keys(sort.keys());
        } else if (plan instanceof Plan.Memo memo) {
            return "ONCE FOR EACH "
                    + ScalarText.list(memo.outerReads().stream()
                            .map(read -> read.source().column(read.column()))
                            .toList());
        } else if (plan instanceof Plan.Lock lock) {
            return "LOCK ROWS OF " + ScalarText.list(lock.sources())
                    + (lock.waiting() == Query.Waiting.WAIT
                            ? ""
                            : " " + lock.waiting().name().replace('_', ' '));
        } else if (plan instanceof Plan.Head head) {
            return "FIRST " + head.top().limit()
                    + (head.top().offset() == null ? "" : " + " + head.top().offset());
        } else if (plan instanceof Plan.Limit limit) {
            return ((limit.limit() == null ? "" : "LIMIT " + limit.limit())
                            + (limit.offset() == null ? "" : " OFFSET " + limit.offset()))
                    .strip();
        } else if (plan instanceof Plan.Windowed windowed) {
            return "WINDOW "
                    + ScalarText.list(windowed.calls().stream()
                            .map(call -> call.result().column(0))
                            .toList());
        } else if (plan instanceof Plan.SetFilter filter) {
            return filter.keepMembers() ? "INTERSECT" : "EXCEPT";
        }
        return "DISTINCT";
    }

    private String leaf(Plan plan) {
        if (plan instanceof Plan.TableScan scan) {
            List<String> range = range("rowid", scan.low(), scan.high());
            String how =
                    range.isEmpty() ? "SCAN " + name(scan.source()) : "SEARCH " + name(scan.source()) + " USING ROWID";
            return how + conditions(range) + (scan.reverse() ? " BACKWARDS" : "");
        } else if (plan instanceof Plan.RowidLookup lookup) {
            return "SEARCH " + name(lookup.source()) + " USING ROWID (rowid = " + mention(List.of(lookup.rowid()))
                    + ")";
        } else if (plan instanceof Plan.IndexScan scan) {
            return indexScan(scan);
        } else if (plan instanceof Plan.NearestScan scan) {
            return "SEARCH " + name(scan.source()) + " USING HNSW INDEX "
                    + scan.index().name() + " (nearest to " + mention(List.of(scan.query())) + ")";
        } else if (plan instanceof Plan.TextScan scan) {
            return "SEARCH " + name(scan.source()) + " USING FTS INDEX "
                    + scan.index().name() + " (" + mention(scan.arguments()) + ")"
                    + (scan.top() == null ? "" : " BEST FIRST");
        } else if (plan instanceof Plan.CountRows count) {
            return "COUNT " + count.table().name();
        } else if (plan instanceof Plan.FunctionScan scan) {
            return "CALL " + scan.function().name() + "(" + mention(scan.arguments()) + ")";
        } else if (plan instanceof Plan.Values values) {
            values.rows().forEach(this::mention);
            return "VALUES (" + values.rows().size() + (values.rows().size() == 1 ? " row)" : " rows)");
        } else if (plan instanceof Plan.SharedScan scan) {
            subqueries.add(scan.query());
            return "SCAN " + scan.target() + " FROM " + scan.query();
        } else if (plan instanceof Plan.SubqueryScan scan) {
            subqueries.add(scan.query());
            return "SCAN " + scan.query();
        }
        return "ONE ROW";
    }

    private String indexScan(Plan.IndexScan scan) {
        List<String> fields = scan.index().columns().stream()
                .map(column -> column < 0
                        ? "<expression>"
                        : scan.source().field(column).name())
                .toList();
        List<String> parts = new ArrayList<>();
        scan.matches().forEach(match -> parts.add(fields.get(parts.size()) + match(match)));
        parts.addAll(range(parts.size() < fields.size() ? fields.get(parts.size()) : "rowid", scan.low(), scan.high()));
        return (parts.isEmpty() ? "SCAN " : "SEARCH ") + name(scan.source()) + " USING "
                + (scan.covering() ? "COVERING " : "") + "INDEX " + scan.index().name() + conditions(parts)
                + (scan.reverse() ? " BACKWARDS" : "");
    }

    private static String name(Source source) {
        String table = requireNonNull(source.table()).name();
        return table.equals(source.name()) ? table : table + " AS " + source.name();
    }

    private String match(Plan.Match match) {
        return (match.nullMatches() ? " IS " : " = ") + mention(List.of(match.value()));
    }

    private List<String> range(String field, Plan.@Nullable Bound low, Plan.@Nullable Bound high) {
        List<String> parts = new ArrayList<>();
        if (low != null) {
            parts.add(field + (low.inclusive() ? " >= " : " > ") + mention(List.of(low.value())));
        }
        if (high != null) {
            parts.add(field + (high.inclusive() ? " <= " : " < ") + mention(List.of(high.value())));
        }
        return parts;
    }

    private static String conditions(List<String> parts) {
        return parts.isEmpty() ? "" : " (" + String.join(" AND ", parts) + ")";
    }

    private String keys(List<SortKey> keys) {
        mention(SortKey.values(keys));
        return ScalarText.list(keys);
    }

    /** Prints the values, and notes their subqueries for printing below the main tree. */
    private String mention(List<Scalar> values) {
        for (Scalar value : values) {
            value.contains(op -> {
                if (op instanceof Op.Nested nested) {
                    subqueries.add(nested.query());
                }
                return false;
            });
        }
        return ScalarText.list(values);
    }
}
