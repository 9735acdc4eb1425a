package org.sqlrite.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.value.SqlType;

class CompiledStatementTest {
    /** A function's body is made once each time that its statement is compiled. */
    @ParameterizedTest
    @EnumSource(Option.class)
    void aStatementIsCompiledAgainWhenAnyOptionChangesAndOnlyThen(Option option) {
        AtomicInteger compiled = new AtomicInteger();
        try (Session session = Sessions.open(new MemoryStorage(), "time_zone=UTC")) {
            session.register(new ScalarFunction("f", 0, 0, false, ResultType.of(SqlType.ANY), () -> {
                compiled.incrementAndGet();
                return (context, in, out) -> out.setLong(1);
            }));
            Sessions.run(session, "SELECT f()");
            session.view.settings.set(option, session.view.settings.get(option));
            Sessions.run(session, "SELECT f()");
            assertEquals(1, compiled.get());

            session.view.settings.set(option, otherValue(option));
            Sessions.run(session, "SELECT f()", "SELECT f()");
            assertEquals(2, compiled.get());
        }
    }

    private static String otherValue(Option option) {
        return option.choices().stream()
                .filter(choice -> !choice.equals(option.defaultValue()))
                .findFirst()
                .orElse(
                        option == Option.TIME_ZONE
                                ? "+01:00"
                                : option.defaultValue().equals("1") ? "2" : "1");
    }
}
