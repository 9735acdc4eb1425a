package org.sqlrite.jdbc.adapter;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.util.ClassUtils;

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
            Defaults defaults =
                    new Defaults(environment, Stream.of("flyway", "liquibase").anyMatch(beans::containsBeanDefinition));
            // Without spring-jdbc there is no data source, and the classes below cannot be loaded.
            if (ClassUtils.isPresent(
                    "org.springframework.jdbc.core.JdbcTemplate", SpringBootDefaults.class.getClassLoader())) {
                SpringTestDatabase.replacement(beans, context, () -> defaults.url(Defaults.DATA_SOURCE_URL))
                        .ifPresent(name -> {
                            defaults.replaced = true;
                            if (!SpringTestDatabase.hasRival(context.getClassLoader())) {
                                defaults.testUrl =
                                        SpringTestDatabase.install(beans, name, defaults.url(Defaults.DATA_SOURCE_URL));
                            }
                        });
                SpringBatchProducts.register(context.getClassLoader());
            }
            environment.getPropertySources().addLast(defaults);
        });
    }

    /** Reads the URL only when asked, since tests set it late. */
    private static final class Defaults extends PropertySource<Object> {
        private static final String DATA_SOURCE_URL = "spring.datasource.url";

        private final ConfigurableEnvironment environment;

        /** Whether Flyway or Liquibase looks after the schema. */
        private final boolean migrated;

        /** Whether a test slice has a database of its own, and if that is SQLRite's, its URL. */
        private boolean replaced;

        private @Nullable String testUrl;

        Defaults(ConfigurableEnvironment environment, boolean migrated) {
            super("sqlriteDefaults");
            this.environment = environment;
            this.migrated = migrated;
        }

        @Override
        public @Nullable Object getProperty(String key) {
            return switch (key) {
                case "spring.datasource.driver-class-name" -> ifInUse(Product.DRIVER);
                case "spring.flyway.driver-class-name" -> ifOurs("spring.flyway.url", Product.DRIVER);
                case "spring.liquibase.driver-class-name" -> ifOurs("spring.liquibase.url", Product.DRIVER);
                case "spring.jooq.sql-dialect" -> ifInUse("SQLITE");
                // Boot's rule for H2 too: schema.sql runs unasked only where there is no data to lose.
                case "spring.sql.init.mode" -> Product.isInMemory(urlInUse()) ? "always" : null;
                case "spring.jpa.hibernate.ddl-auto" -> testUrl != null && !migrated ? "create-drop" : null;
                case "spring.batch.jdbc.platform" -> ifInUse("postgresql");
                case "spring.session.jdbc.platform",
                        "spring.quartz.jdbc.platform",
                        "spring.integration.jdbc.platform" -> ifInUse("h2");
                // These scripts drop nothing, and Boot passes over the tables that are there.
                case "spring.batch.jdbc.initialize-schema",
                        "spring.session.jdbc.initialize-schema",
                        "spring.quartz.jdbc.initialize-schema",
                        "spring.integration.jdbc.initialize-schema" ->
                    Product.isInMemory(urlInUse()) || !migrated ? ifInUse("always") : null;
                default -> null;
            };
        }

        private @Nullable String urlInUse() {
            return replaced ? testUrl : url(DATA_SOURCE_URL);
        }

        private @Nullable String ifInUse(String value) {
            return Product.hasUrl(urlInUse()) ? value : null;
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
