package org.sqlrite.engine.pager;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An addition to format 101, noted by a bit in the header so that a release that lacks it refuses the file by name. */
public enum Feature {
    SEQUENCES(0, "sequences", true),
    STANDARD_DIALECT(1, "dialect=standard", true),
    ENCRYPTION(2, "encryption", false);

    private final int bit;
    private final String description;
    private final boolean supported;

    Feature(int position, String description, boolean supported) {
        this.bit = 1 << position;
        this.description = description;
        this.supported = supported;
    }

    public String description() {
        return description;
    }

    int bit() {
        return bit;
    }

    /** The names of those among the bits that this release lacks, or null if it has them all. */
    static @Nullable String unsupported(int bits) {
        List<String> names = new ArrayList<>();
        int unknown = bits;
        for (Feature feature : values()) {
            if ((bits & feature.bit) != 0 && !feature.supported) {
                names.add(feature.description);
            }
            unknown &= ~feature.bit;
        }
        for (; unknown != 0; unknown &= unknown - 1) {
            names.add("feature " + Integer.numberOfTrailingZeros(unknown));
        }
        return names.isEmpty() ? null : String.join(" and ", names);
    }
}
