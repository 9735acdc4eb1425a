package org.sqlrite.frameworks.boot4;

import org.junit.jupiter.api.Nested;
import org.springframework.boot.data.jdbc.test.autoconfigure.DataJdbcTest;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.jdbc.test.autoconfigure.JdbcTest;
import org.springframework.boot.jooq.test.autoconfigure.JooqTest;
import org.sqlrite.frameworks.slices.Slices;

/** The test slices under the names that Boot 4 has for them. */
class SlicesTest {
    @Nested
    @DataJpaTest
    class Jpa extends Slices.OnJpa {}

    @Nested
    @JdbcTest
    class Jdbc extends Slices.OnJdbc {}

    @Nested
    @JdbcTest
    class BesideH2 extends Slices.BesideH2 {}

    @Nested
    @DataJdbcTest
    class DataJdbc extends Slices.OnDataJdbc {}

    @Nested
    @JooqTest
    class Jooq extends Slices.OnJooq {}
}
