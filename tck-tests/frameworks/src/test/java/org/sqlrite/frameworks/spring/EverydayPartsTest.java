package org.sqlrite.frameworks.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import javax.sql.DataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.TriggerBuilder;
import org.springframework.batch.core.job.SimpleJob;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.integration.jdbc.lock.DefaultLockRepository;
import org.springframework.integration.jdbc.lock.JdbcLockRegistry;
import org.springframework.integration.jdbc.store.JdbcChannelMessageStore;
import org.springframework.integration.jdbc.store.channel.H2ChannelMessageStoreQueryProvider;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.mock.web.MockServletContext;
import org.springframework.session.Session;
import org.springframework.session.SessionRepository;
import org.springframework.session.jdbc.JdbcIndexedSessionRepository;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.sqlrite.frameworks.FileFixture;

/** Spring Batch, Session, Quartz and Integration, each of which picks a script for its tables by the database's name. */
class EverydayPartsTest extends FileFixture {
    private static final Semaphore FIRED = new Semaphore(0);

    @EnableAutoConfiguration
    static class Application {
        @Bean
        SimpleJob job(JobRepository jobs, PlatformTransactionManager transactions, JdbcTemplate jdbc) {
            var step = new StepBuilder("step", jobs)
                    .tasklet(
                            (contribution, chunk) -> {
                                jdbc.update("INSERT INTO done DEFAULT VALUES");
                                return null;
                            },
                            transactions)
                    .allowStartIfComplete(true)
                    .build();
            return (SimpleJob) new JobBuilder("job", jobs).start(step).build();
        }

        @Bean
        JdbcChannelMessageStore messages(DataSource source) {
            JdbcChannelMessageStore store = new JdbcChannelMessageStore(source);
            store.setChannelMessageStoreQueryProvider(new H2ChannelMessageStoreQueryProvider());
            return store;
        }

        @Bean
        DefaultLockRepository locks(DataSource source) {
            return new DefaultLockRepository(source);
        }
    }

    public static class Alarm implements org.quartz.Job {
        @Override
        public void execute(JobExecutionContext context) {
            FIRED.release();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqlite", "standard"})
    void theyCreateTheirTablesRunAndKeepTheirRowsOverARestart(String dialect) throws Exception {
        run("?dialect=" + dialect, "CREATE TABLE done (id INTEGER PRIMARY KEY)");
        String session;
        try (ConfigurableApplicationContext app = start("run=1")) {
            session = save(app.getBean(JdbcIndexedSessionRepository.class));
            JdbcChannelMessageStore messages = app.getBean(JdbcChannelMessageStore.class);
            List.of("first", "second").forEach(text -> messages.addMessageToGroup("queue", new GenericMessage<>(text)));
            Lock lock = new JdbcLockRegistry(app.getBean(DefaultLockRepository.class)).obtain("key");
            assertTrue(lock.tryLock());
            assertEquals(List.of("1"), query("SELECT count(*) FROM int_lock"));
            lock.unlock();
            app.getBean(Scheduler.class)
                    .scheduleJob(
                            org.quartz.JobBuilder.newJob(Alarm.class)
                                    .storeDurably()
                                    .usingJobData("a", 1)
                                    .build(),
                            TriggerBuilder.newTrigger().startNow().build());
            assertTrue(FIRED.tryAcquire(30, TimeUnit.SECONDS));
        }
        try (ConfigurableApplicationContext app = start("run=2")) {
            SessionRepository<? extends Session> sessions = app.getBean(JdbcIndexedSessionRepository.class);
            Session found = sessions.findById(session);
            assertEquals("Ada", found.getAttribute("user"));
            assertEquals(
                    "first",
                    app.getBean(JdbcChannelMessageStore.class)
                            .pollMessageFromGroup("queue")
                            .getPayload());
        }
        assertEquals(List.of("COMPLETED", "COMPLETED"), query("SELECT status FROM batch_job_execution"));
        assertEquals(List.of("2|1"), query("SELECT count(*), (SELECT count(*) FROM qrtz_job_details) FROM done"));
    }

    private void run(String options, String sql) throws SQLException {
        try (Connection db = DriverManager.getConnection(url() + options)) {
            db.createStatement().execute(sql);
        }
    }

    private static <S extends Session> String save(SessionRepository<S> sessions) {
        S session = sessions.createSession();
        session.setAttribute("user", "Ada");
        sessions.save(session);
        return session.getId();
    }

    private ConfigurableApplicationContext start(String jobParameter) {
        return new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.SERVLET)
                .contextFactory(type -> new GenericWebApplicationContext(new MockServletContext()))
                .properties(
                        "spring.datasource.url=" + url(),
                        "spring.quartz.job-store-type=jdbc",
                        "spring.quartz.wait-for-jobs-to-complete-on-shutdown=true",
                        "spring.flyway.enabled=false",
                        "spring.liquibase.enabled=false",
                        "spring.data.jdbc.repositories.enabled=false",
                        "spring.data.jpa.repositories.enabled=false",
                        "spring.main.banner-mode=off")
                .run(SpringBootTest.NO_JPA, jobParameter);
    }
}
