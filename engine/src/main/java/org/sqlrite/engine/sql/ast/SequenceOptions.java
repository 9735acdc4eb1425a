package org.sqlrite.engine.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options of a sequence or of an identity column, as written.
 *
 * @param type the type after AS
 * @param name the name after SEQUENCE NAME, which ties an identity column to its sequence
 */
public record SequenceOptions(
        @Nullable TypeName type, @Nullable Name name, List<Option> options) {
    public static final SequenceOptions NONE = new SequenceOptions(null, null, List.of());

    /** What an option sets. */
    public enum Setting {
        START,
        RESTART,
        INCREMENT,
        MINVALUE,
        MAXVALUE,
        CYCLE,
        CACHE
    }

    /** One option. It has no value after NO, nor in a bare RESTART; CYCLE has 1. */
    public record Option(Setting setting, @Nullable Long value) {}

    public boolean has(Setting setting) {
        return options.stream().anyMatch(option -> option.setting() == setting);
    }

    /** The setting's number, or {@code otherwise} if none was written. */
    public long get(Setting setting, long otherwise) {
        for (Option option : options) {
            if (option.setting() == setting && option.value() != null) {
                return option.value();
            }
        }
        return otherwise;
    }
}
