package org.sqlrite.tck;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/**
 * A second process with one connection, which answers each line with one. A line is SQL, or {@code open URL},
 * {@code close}, {@code hold QUERY} to leave a result open, or {@code release} to read that result's rows.
 */
public final class OtherJvm implements AutoCloseable {
    private final Process process;
    private final BufferedReader answers;
    private final PrintStream requests;

    public OtherJvm() throws IOException {
        process = ChildJvm.builder(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"), OtherJvm.class)
                .redirectErrorStream(false)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        answers = process.inputReader(UTF_8);
        requests = new PrintStream(process.getOutputStream(), true, UTF_8);
    }

    /** The rows joined by {@code ;}, or {@code ok} if there is no result, or an SQLState and a message. */
    public String ask(String line) throws IOException {
        requests.println(line);
        return answers.readLine();
    }

    public long id() {
        return process.pid();
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }

    public static void main(String[] arguments) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        PrintStream output = new PrintStream(System.out, true, UTF_8);
        Connection connection = null;
        Statement held = null;
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            String answer = "ok";
            try {
                if (line.startsWith("open ")) {
                    connection = DriverManager.getConnection(line.substring(5));
                } else if (line.equals("close")) {
                    connection.close();
                } else if (line.startsWith("hold ")) {
                    held = connection.createStatement();
                    held.execute(line.substring(5));
                } else if (line.equals("release")) {
                    answer = String.join(";", TestDatabase.rows(held.getResultSet()));
                } else {
                    try (Statement statement = connection.createStatement()) {
                        answer = statement.execute(line)
                                ? String.join(";", TestDatabase.rows(statement.getResultSet()))
                                : answer;
                    }
                }
            } catch (SQLException e) {
                answer = e.getSQLState() + " " + e.getMessage();
            }
            output.println(answer.replace('\n', ' '));
        }
    }
}
