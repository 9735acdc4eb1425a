package org.sqlrite.frameworks.spring;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.UUID;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jdbc.repository.config.EnableJdbcRepositories;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.relational.core.sql.LockMode;
import org.springframework.data.relational.repository.Lock;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** The applications under test. Nothing in them names the database. */
final class Shop {
    private Shop() {}

    @EnableAutoConfiguration
    @EnableJdbcRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Purchases.class))
    static class OnJdbc {
        @Bean
        Transactions transactions() {
            return new Transactions();
        }
    }

    @EnableAutoConfiguration
    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Customers.class))
    static class OnJpa {}

    @EnableAutoConfiguration
    static class Bare {}

    static class Transactions {
        @Transactional
        public void required(Runnable work) {
            work.run();
        }

        @Transactional(readOnly = true)
        public void readOnly(Runnable work) {
            work.run();
        }

        @Transactional(propagation = Propagation.NESTED)
        public void nested(Runnable work) {
            work.run();
        }

        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public void requiresNew(Runnable work) {
            work.run();
        }
    }

    record Purchase(
            @Id Long id,
            @Version Integer version,
            String buyer,
            boolean paid,
            UUID token,
            LocalDate due,
            LocalDateTime seen,
            Instant placed,
            List<Line> lines) {}

    record Line(String item, BigDecimal price) {}

    interface Purchases extends ListCrudRepository<Purchase, Long> {
        Page<Purchase> findByBuyerStartingWithAndPaidTrue(String prefix, Pageable page);

        @Lock(LockMode.PESSIMISTIC_WRITE)
        Purchase findFirstByBuyer(String buyer);
    }

    @Entity(name = "Customer")
    static class Customer {
        @jakarta.persistence.Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        String name;
    }

    interface Customers extends JpaRepository<Customer, Long> {
        Page<Customer> findByNameContainingIgnoreCase(String part, Pageable page);
    }
}
