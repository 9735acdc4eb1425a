package org.sqlrite.frameworks.hibernate;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** Entities that between them use each kind of id, association and value. */
final class Model {
    static final List<Class<?>> ENTITIES =
            List.of(Author.class, Book.class, Label.class, Values.class, Shop.class, Kiosk.class);

    private Model() {}

    @Entity(name = "Author")
    static class Author {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        @Column(nullable = false, unique = true)
        String name;

        @Version
        int version;

        @OneToMany(mappedBy = "author", cascade = CascadeType.ALL, orphanRemoval = true)
        List<Book> books = new ArrayList<>();
    }

    @Entity(name = "Book")
    @Table(
            uniqueConstraints = @UniqueConstraint(columnNames = {"author_id", "title"}),
            indexes = @Index(columnList = "price"))
    static class Book {
        @Id
        @GeneratedValue(strategy = GenerationType.UUID)
        UUID id;

        String title;
        BigDecimal price;

        @ManyToOne(optional = false)
        Author author;

        @ManyToMany(cascade = CascadeType.PERSIST)
        Set<Label> labels = new HashSet<>();
    }

    @Entity(name = "Label")
    static class Label {
        @Id
        @GeneratedValue(strategy = GenerationType.TABLE)
        Long id;

        String text;
    }

    @Entity(name = "AllValues")
    static class Values {
        @Id
        @GeneratedValue
        Long id;

        @Lob
        String story;

        @Lob
        byte[] photo;

        @Column(precision = 30, scale = 10)
        BigDecimal amount;

        boolean flag;
        float ratio;
        char letter = 'x';

        @Enumerated(EnumType.STRING)
        DayOfWeek weekday;

        LocalDate born;
        LocalTime alarm;
        LocalDateTime seen;
        Instant sent;
        OffsetDateTime paid;
        Duration span;

        List<Object> all() {
            return List.of(
                    story,
                    Arrays.toString(photo),
                    amount,
                    flag,
                    ratio,
                    letter,
                    weekday,
                    born,
                    alarm,
                    seen,
                    sent,
                    paid.toInstant(),
                    span);
        }
    }

    @Entity(name = "Shop")
    @Inheritance(strategy = InheritanceType.JOINED)
    static class Shop {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Integer id;

        String town;
    }

    @Entity(name = "Kiosk")
    static class Kiosk extends Shop {
        int windows;
    }
}
