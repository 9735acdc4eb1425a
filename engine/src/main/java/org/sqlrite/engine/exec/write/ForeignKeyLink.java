package org.sqlrite.engine.exec.write;

import static java.util.Objects.requireNonNull;

import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.TableGuard;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** One foreign key: its look-ups and its actions, each a small statement of its own that is planned on first use. */
final class ForeignKeyLink {
    private final WriteContext context;
    private final Table child;
    private final TableDefinition.ForeignKey key;
    private final ParentKey parent;
    private final TableGuard parentGuard;
    /** A trigger can keep an action from a row, with RAISE(IGNORE), which must not leave that row an orphan. */
    private final boolean childHasTriggers;
    /** The planned actions that are not running. An action can set itself off, and then needs a second plan. */
    private final Deque<WriteRunner> onDelete = new ArrayDeque<>();

    private final Deque<WriteRunner> onUpdate = new ArrayDeque<>();
    private @Nullable KeyLookup parents;
    private @Nullable KeyLookup children;

    ForeignKeyLink(WriteContext context, Table child, TableDefinition.ForeignKey key) {
        this.context = context;
        this.child = child;
        this.key = key;
        this.parent = new ParentKey(context.database.catalog(), child, key);
        this.parentGuard = parent.guard(context.database);
        this.childHasTriggers = !context.database.catalog().triggers(child).isEmpty();
    }

    List<Integer> parentColumns() {
        return parent.columns();
    }

    /** A child row now has these values. */
    void childWritten(Value[] values) {
        if (!hasParent(values)) {
            suspect(values);
        }
    }

    /** A parent row had these values, and was deleted or, if {@code changed} is given, now has those. */
    void parentGone(Value[] values, Value @Nullable [] changed) {
        Constraint.Action action =
                changed == null ? key.rule().onDelete() : key.rule().onUpdate();
        if (!hasChildren(values)) {
            return;
        }
        if (action == Constraint.Action.RESTRICT && !context.database.defersForeignKeys()) {
            throw violation(values);
        }
        if (action != Constraint.Action.NO_ACTION && action != Constraint.Action.RESTRICT) {
            Stream<Value> assigned = IntStream.range(0, changed == null ? 0 : changed.length)
                    .mapToObj(i -> inChild(i, requireNonNull(changed)[i]));
            Value[] parameters = Stream.concat(Arrays.stream(values), assigned)
                    .map(Value::copy)
                    .toArray(Value[]::new);
            Deque<WriteRunner> idle = changed == null ? onDelete : onUpdate;
            context.act(() -> {
                WriteRunner runner = idle.isEmpty() ? plan(action, changed == null) : idle.pop();
                runner.runAction(parameters);
                idle.push(runner);
            });
        }
        if (childHasTriggers || (action != Constraint.Action.CASCADE && action != Constraint.Action.SET_NULL)) {
            suspect(values);
        }
    }

    /** A parent's value in the type of the child's column, converted in the zone in which the two are compared. */
    private Value inChild(int position, Value value) {
        DataType type = child.columns().get(key.columns().get(position)).type();
        Value stored = Conversions.store(value, type, ZoneOffset.UTC, new Value());
        return stored == null ? value : stored;
    }

    void verify(Value[] values) {
        if (!hasParent(values) && hasChildren(values)) {
            throw violation(values);
        }
    }

    private void suspect(Value[] values) {
        boolean deferred = key.rule().deferred() || context.database.defersForeignKeys();
        (deferred ? context.database.deferred() : context.immediate).add(child, key, values);
    }

    private boolean hasParent(Value[] values) {
        parents = parents != null ? parents : parent.lookup(context.run, context.database.environment());
        boolean found = parents.finds(values);
        if (found) {
            parentGuard.lockRow(parents.found(), LockMode.SHARE);
        }
        return found;
    }

    private boolean hasChildren(Value[] values) {
        if (children == null) {
            children = new KeyLookup(context.run, context.database.environment(), child, matching());
        }
        return children.finds(values);
    }

    /** The condition that a child row has the values of the first parameters, compared as the parent compares them. */
    private Expr matching() {
        return parent.matching(child, key.columns());
    }

    private WriteRunner plan(Constraint.Action action, boolean deleted) {
        From.Named table = KeyLookup.named(child);
        Change change;
        if (deleted && action == Constraint.Action.CASCADE) {
            change = new Change.Delete(List.of(), table, matching(), List.of(), List.of(), null, null);
        } else {
            List<Change.Assignment> set = new ArrayList<>();
            for (int column : key.columns()) {
                Expr value = switch (action) {
                    case CASCADE -> new Expr.Parameter(key.columns().size() + set.size() + 1);
                    case SET_DEFAULT -> new Expr.Column(null, null, Name.of("DEFAULT"));
                    default -> new Expr.Literal(null);
                };
                set.add(new Change.Assignment(
                        List.of(Name.of(child.columns().get(column).name())), value));
            }
            change = new Change.Update(
                    List.of(), OnConflict.ABORT, table, set, null, matching(), List.of(), List.of(), null, null);
        }
        Program program = Planner.plan(change, context.database.environment()).program();
        return WriteRunner.of(context, PlanCompiler.newProgram(context.run), (Program.Write) program);
    }

    /** Call when a child has just been found. If another transaction is changing that, this one may yet succeed. */
    private EngineException violation(Value[] values) {
        context.database.guard(child).awaitWriter(requireNonNull(children).found());
        String columns = key.columns().stream()
                .map(column -> child.columns().get(column).name())
                .collect(Collectors.joining(", "));
        String shown = Arrays.stream(values).map(Value::toString).collect(Collectors.joining(", "));
        return new ConstraintViolation(
                OnConflict.ABORT,
                ErrorKind.FOREIGN_KEY,
                "FOREIGN KEY constraint failed: " + key.name() + ": " + child.name() + " (" + columns + ") = (" + shown
                        + ") needs a row in " + key.parent());
    }
}
