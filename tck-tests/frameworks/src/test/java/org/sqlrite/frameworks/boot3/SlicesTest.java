package org.sqlrite.frameworks.boot3;

import org.junit.jupiter.api.Nested;
import org.springframework.boot.test.autoconfigure.data.jdbc.DataJdbcTest;
import org.springframework.boot.test.autoconfigure.jdbc.JdbcTest;
import org.springframework.boot.test.autoconfigure.jooq.JooqTest;
import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;
import org.sqlrite.frameworks.slices.Slices;

/** The test slices under the names that Boot 3 has for them. */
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
