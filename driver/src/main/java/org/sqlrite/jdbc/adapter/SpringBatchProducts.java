package org.sqlrite.jdbc.adapter;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Has Spring Batch take SQLRite for PostgreSQL, whose sequences and paging it has. Batch looks the product's name up in a
 * private map, for its repository and for each paging reader, and has no hook or property for a name that it lacks.
 */
final class SpringBatchProducts {
    /** The enum, in Batch 5 and in Batch 6. */
    private static final List<String> TYPES = List.of(
            "org.springframework.batch.support.DatabaseType",
            "org.springframework.batch.infrastructure.support.DatabaseType");

    private SpringBatchProducts() {}

    @SuppressWarnings("unchecked") // The map is from product names to the enum's constants.
    static synchronized void register(@Nullable ClassLoader loader) {
        for (String name : TYPES) {
            if (ClassUtils.isPresent(name, loader)) {
                try {
                    Class<?> type = ClassUtils.forName(name, loader);
                    Field products = Arrays.stream(type.getDeclaredFields())
                            .filter(field -> field.getType() == Map.class)
                            .findFirst()
                            .orElseThrow();
                    products.setAccessible(true);
                    ((Map<String, Object>) products.get(null))
                            .putIfAbsent(Product.NAME, type.getField("POSTGRES").get(null));
                } catch (ReflectiveOperationException | RuntimeException e) {
                    System.getLogger("org.sqlrite")
                            .log(
                                    System.Logger.Level.WARNING,
                                    "this version of Spring Batch cannot be told of SQLRite; set its database type to POSTGRES",
                                    e);
                }
            }
        }
    }
}
