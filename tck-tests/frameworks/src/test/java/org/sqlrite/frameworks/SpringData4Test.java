package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jdbc.autoconfigure.DataJdbcRepositoriesAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.JdbcTemplateAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.annotation.Id;
import org.springframework.data.jdbc.core.JdbcAggregateTemplate;

/** What Spring Data 3 lacks, and so cannot be in the tests that run on both. */
class SpringData4Test extends FileFixture {
    @AutoConfigurationPackage
    @ImportAutoConfiguration({
        DataSourceAutoConfiguration.class,
        DataSourceTransactionManagerAutoConfiguration.class,
        JdbcTemplateAutoConfiguration.class,
        DataJdbcRepositoriesAutoConfiguration.class
    })
    static class Application {}

    record Note(@Id Long id, String body) {}

    @Test
    void anUpsertInsertsAndThenUpdates() throws SQLException {
        run("CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT)");
        try (ConfigurableApplicationContext app = new SpringApplicationBuilder(Application.class)
                .run("--spring.datasource.url=" + url(), "--spring.main.banner-mode=off")) {
            JdbcAggregateTemplate template = app.getBean(JdbcAggregateTemplate.class);
            template.upsert(new Note(7L, "old"));
            template.upsert(new Note(7L, "new"));
        }
        assertEquals(List.of("7|new"), query("SELECT * FROM note"));
    }
}
