package org.sqlrite.tck.mixing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;
import org.sqlrite.tck.TinyOperators;

/** Takes one database through seeded random steps that mix its features, and checks it after each. */
final class Mixer {
    /** The states of the errors that a generated statement may earn. */
    private static final String EXPECTED = "2[235].*|42.*|3B001|54000|HYC00";

    private static final String OWN = "tbl_name NOT LIKE 'sql%' AND tbl_name <> '" + Bystander.TABLE + "'";

    private final String url;
    private final Vocabulary words;
    private final Map<String, List<Vocabulary.Column>> tables = new TreeMap<>();
    private final Steps steps;
    private final Questions questions;
    private final List<String> history = new ArrayList<>();

    /** The contents at each open savepoint. The first one began the transaction. */
    private final Deque<List<String>> savepoints = new ArrayDeque<>();

    private final int seed;
    private final boolean batched;

    private Connection connection;
    private Bystander bystander;
    private boolean mayHaveDeferredOrphans;
    private int answered;
    private int succeeded;

    /** @param batched whether even its small tables are read in batches, on several threads */
    Mixer(String url, int seed, boolean batched) {
        this.url = url;
        this.seed = seed;
        this.batched = batched;
        words = new Vocabulary(new Random(seed));
        steps = new Steps(words, tables);
        questions = new Questions(words, steps, tables);
    }

    /** How many questions had rows, and the same ones, in every form. */
    int answered() {
        return answered;
    }

    /** How many statements ran without an error. */
    int succeeded() {
        return succeeded;
    }

    /** @param nested whether another connection commits between the steps */
    void run(int count, boolean nested) throws SQLException {
        open();
        bystander = nested ? new Bystander(url, words.below(1 << 30)) : null;
        try {
            for (int i = 0; i < count; i++) {
                if (nested && (!savepoints.isEmpty() || i % 10 == 0)) {
                    history.add("-- the bystander commits");
                    bystander.act();
                    bystander.verify(connection);
                }
                step();
                check();
            }
        } catch (SQLException | AssertionError failure) {
            throw new AssertionError(failure.getMessage() + "\nafter:\n" + String.join("\n", history), failure);
        } finally {
            connection.close();
        }
    }

    private void open() throws SQLException {
        connection = DriverManager.getConnection(url);
        if (batched) {
            TinyOperators.batch(connection, seed);
        }
        history.add("-- opened");
    }

    private void step() throws SQLException {
        // The first steps are definitions, so that the writes meet them.
        int choice = tables.size() < 2 ? 0 : words.below(history.size() < 12 ? 12 : 100);
        if (choice < 2 && tables.size() < 4) {
            change(steps.createTable());
        } else if (choice < 9) {
            change(steps.createIndex());
        } else if (choice < 12) {
            change(steps.createTrigger());
        } else if (choice < 18) {
            change(steps.alter());
        } else if (choice < 20) {
            dropSomething();
        } else if (choice < 28) {
            List<String> before = contents();
            attempt(steps.setting());
            assertEquals(before, contents(), "a setting or upkeep changed the rows");
        } else if (choice < 35) {
            moveTransaction();
        } else if (choice < 37) {
            List<String> committed = savepoints.isEmpty() ? contents() : savepoints.getLast();
            connection.close();
            savepoints.clear();
            open();
            assertEquals(committed, contents(), "the rows after reopening");
        } else {
            change(steps.write(steps.anyTable()));
        }
    }

    private void change(String sql) throws SQLException {
        List<String> before = contents();
        if (!attempt(sql)) {
            boolean mayKeepRows = history.stream()
                    .anyMatch(each -> each.contains("OR FAIL") && (each.contains(sql) || each.contains("TRIGGER")));
            assertTrue(mayKeepRows || before.equals(contents()), "a statement that failed changed the rows");
        }
    }

    private void dropSomething() throws SQLException {
        List<String> objects = TestDatabase.query(
                connection, "SELECT type || ' ' || name FROM sqlite_master WHERE sql IS NOT NULL AND " + OWN);
        change("DROP " + words.pick(objects) + (words.oneIn(2) ? " CASCADE" : ""));
    }

    private void moveTransaction() throws SQLException {
        int choice = savepoints.isEmpty() ? 0 : words.below(4);
        if (choice == 0) {
            savepoints.push(contents());
            assertTrue(attempt("SAVEPOINT s"));
        } else if (choice == 1) {
            assertTrue(attempt("ROLLBACK TO s"));
            assertEquals(savepoints.peek(), contents(), "the rows after rolling back");
        } else if (attempt("RELEASE s")) {
            savepoints.pop();
        }
    }

    private boolean attempt(String sql) throws SQLException {
        history.add(sql);
        try {
            Sql.run(connection, sql);
            succeeded++;
            return true;
        } catch (SQLException refused) {
            if (!refused.getSQLState().matches(EXPECTED)) {
                throw refused;
            }
            history.set(history.size() - 1, sql + " -- " + refused.getSQLState());
            return false;
        }
    }

    /** Every definition and row. It also brings {@link #tables} up to date. */
    private List<String> contents() throws SQLException {
        tables.clear();
        for (List<Object> row : Sql.rows(
                connection,
                "SELECT t.name, c.name, c.type, c.hidden FROM sqlite_master t, pragma_table_xinfo(t.name) c WHERE t.type = 'table' AND "
                        + OWN)) {
            tables.computeIfAbsent((String) row.get(0), name -> new ArrayList<>())
                    .add(new Vocabulary.Column(
                            (String) row.get(1),
                            Vocabulary.Kind.declared((String) row.get(2)),
                            !row.get(3).equals(0L)));
        }
        List<String> all = sorted("SELECT sql FROM sqlite_master WHERE " + OWN);
        for (String table : tables.keySet()) {
            all.add(table + sorted("SELECT * FROM " + table));
        }
        return all;
    }

    private List<String> sorted(String query) throws SQLException {
        List<String> rows = new ArrayList<>(TestDatabase.query(connection, query));
        Collections.sort(rows);
        return rows;
    }

    private void check() throws SQLException {
        String definitions = contents().toString();
        assertEquals(List.of("ok"), TestDatabase.query(connection, "PRAGMA integrity_check"));
        boolean defers = definitions.contains("DEFERRED") || Sql.number(connection, "PRAGMA defer_foreign_keys") == 1;
        mayHaveDeferredOrphans = !savepoints.isEmpty() && (mayHaveDeferredOrphans || defers);
        if (!mayHaveDeferredOrphans) {
            assertEquals(List.of(), TestDatabase.query(connection, "PRAGMA foreign_key_check"), "orphans");
        }
        for (int i = 0; i < 2 && !tables.isEmpty(); i++) {
            ask(questions.next());
        }
    }

    /** Only some questions are put to a view, since making one has every statement planned again. */
    private void ask(Questions.Question question) throws SQLException {
        boolean viewed = words.oneIn(4);
        try {
            if (viewed) {
                Sql.run(connection, "CREATE TEMP VIEW " + Questions.VIEW + " AS " + question.view());
            }
            List<String> expected = sorted(question.forms().get(0));
            for (String form : question.forms().subList(1, question.forms().size() - (viewed ? 0 : 1))) {
                assertEquals(
                        expected,
                        sorted(form),
                        form + "\nagainst " + question.forms().get(0) + "\n");
            }
            answered += expected.isEmpty() ? 0 : 1;
        } catch (SQLException refused) {
            // A value that an expression cannot take, or a column or an index that is no longer there.
            if (!refused.getSQLState().matches("22.*|42S22|42000")) {
                throw refused;
            }
        } finally {
            if (viewed) {
                Sql.run(connection, "DROP VIEW temp." + Questions.VIEW);
            }
        }
    }
}
