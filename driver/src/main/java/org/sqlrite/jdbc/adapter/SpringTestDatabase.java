package org.sqlrite.jdbc.adapter;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.util.ClassUtils;
import org.sqlrite.jdbc.SqlriteDriver;

/** The database in memory that one of Boot's test slices gets. It lasts as long as the test's application context. */
final class SpringTestDatabase extends SimpleDriverDataSource implements AutoCloseable {
    private static final String BOOTS_OWN = "TestDatabaseAutoConfiguration$EmbeddedDataSourceFactoryBean";

    /** The property that marks a {@code @JooqTest}, in Boot 3 and in Boot 4. */
    private static final List<String> JOOQ_SLICE = List.of(
            "org.springframework.boot.test.autoconfigure.jooq.JooqTestContextBootstrapper",
            "org.springframework.boot.jooq.test.autoconfigure.JooqTestContextBootstrapper");

    /** The drivers that Boot would choose among. */
    private static final List<String> EMBEDDED =
            List.of("org.h2.Driver", "org.apache.derby.jdbc.EmbeddedDriver", "org.hsqldb.jdbc.JDBCDriver");

    /** The options that are about a file, or about a lifetime that the test decides. */
    private static final Pattern NOT_INHERITED = Pattern.compile("(?i)(mode|open_mode|share|keep_open)=.*");

    private final Connection keeper;

    private SpringTestDatabase(String url) {
        super(new SqlriteDriver(), url);
        try {
            keeper = getConnection();
        } catch (SQLException e) {
            throw new IllegalStateException("cannot open the test database " + url, e);
        }
    }

    /**
     * The bean that a test slice has put in the place of the application's data source, if any. {@code @JooqTest} puts
     * none there, so for an application on SQLRite that has not chosen otherwise it is the data source itself.
     */
    static Optional<String> replacement(
            ConfigurableListableBeanFactory beans,
            ApplicationContext context,
            Supplier<@Nullable String> applicationUrl) {
        Environment environment = context.getEnvironment();
        if (JOOQ_SLICE.stream().anyMatch(environment::containsProperty)
                && !environment.containsProperty("spring.test.database.replace")) {
            return Optional.of("dataSource")
                    .filter(name -> beans.containsBeanDefinition(name)
                            && Product.hasUrl(applicationUrl.get())
                            && !hasRival(context.getClassLoader()));
        }
        return Arrays.stream(beans.getBeanDefinitionNames())
                .filter(name -> String.valueOf(beans.getBeanDefinition(name).getBeanClassName())
                        .endsWith(BOOTS_OWN))
                .findFirst();
    }

    static boolean hasRival(@Nullable ClassLoader loader) {
        return EMBEDDED.stream().anyMatch(driver -> ClassUtils.isPresent(driver, loader));
    }

    /**
     * Makes the bean a new database, and returns its URL. It has the options of the application's URL if that is
     * SQLRite's, and otherwise the standard dialect, since it then stands in for another product.
     */
    static String install(ConfigurableListableBeanFactory beans, String name, @Nullable String applicationUrl) {
        String options = "dialect=standard";
        if (applicationUrl != null && Product.hasUrl(applicationUrl)) {
            int query = applicationUrl.indexOf('?');
            options = query < 0
                    ? ""
                    : Arrays.stream(applicationUrl.substring(query + 1).split("&"))
                            .filter(option -> !NOT_INHERITED.matcher(option).matches())
                            .collect(Collectors.joining("&"));
        }
        String url = "jdbc:sqlrite:mem:test-" + UUID.randomUUID() + "?" + options;
        BeanDefinition replaced = beans.getBeanDefinition(name);
        RootBeanDefinition database =
                new RootBeanDefinition(SpringTestDatabase.class, () -> new SpringTestDatabase(url));
        database.setPrimary(replaced.isPrimary());
        BeanDefinitionRegistry registry = (BeanDefinitionRegistry) beans;
        registry.removeBeanDefinition(name);
        registry.registerBeanDefinition(name, database);
        return url;
    }

    @Override
    public void close() throws SQLException {
        keeper.close();
    }
}
