package org.sqlrite.jdbc.adapter;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/**
 * Gives the properties that Spring Boot works out from the URL for the databases on its closed list. This is a context
 * initializer because that interface, unlike Boot's own hooks, is the same in Boot 3 and 4.
 */
public final class SpringBootDefaults implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    @Override
    public void initialize(ConfigurableApplicationContext context) {
        // By then every @PropertySource has been added, so all that the application sets comes first.
        context.addBeanFactoryPostProcessor(beans -> {
            ConfigurableEnvironment environment = context.getEnvironment();
            environment.getPropertySources().addLast(new Defaults(environment));
        });
    }

    /** Reads the URL only when asked, since tests set it late. */
    private static final class Defaults extends PropertySource<Object> {
        private static final String DATA_SOURCE_URL = "spring.datasource.url";

        private final ConfigurableEnvironment environment;

        Defaults(ConfigurableEnvironment environment) {
            super("sqlriteDefaults");
            this.environment = environment;
        }

        @Override
        public @Nullable Object getProperty(String key) {
            return switch (key) {
                case "spring.datasource.driver-class-name" -> ifOurs(DATA_SOURCE_URL, Product.DRIVER);
                case "spring.flyway.driver-class-name" -> ifOurs("spring.flyway.url", Product.DRIVER);
                case "spring.liquibase.driver-class-name" -> ifOurs("spring.liquibase.url", Product.DRIVER);
                case "spring.jooq.sql-dialect" -> ifOurs(DATA_SOURCE_URL, "SQLITE");
                // Boot's rule for H2 too: schema.sql runs unasked only where there is no data to lose.
                case "spring.sql.init.mode" -> Product.isInMemory(url(DATA_SOURCE_URL)) ? "always" : null;
                default -> null;
            };
        }

        private @Nullable String ifOurs(String urlKey, String value) {
            return Product.hasUrl(url(urlKey)) ? value : null;
        }

        private @Nullable String url(String key) {
            try {
                return environment.getProperty(key);
            } catch (IllegalArgumentException unresolvedPlaceholder) {
                // Whether that is an error is for Boot to say: the application may never use this URL.
                return null;
            }
        }
    }
}
