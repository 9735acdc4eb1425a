package org.sqlrite.engine.fuzz;

import java.util.List;

/** A fuzzer's input read as a series of decisions. Past its end every one is 0. */
final class Choices {
    private final byte[] input;
    private int position;

    Choices(byte[] input) {
        this.input = input;
    }

    boolean remain() {
        return position < input.length;
    }

    int below(int bound) {
        int value = 0;
        for (int rest = bound - 1; rest > 0; rest >>= 8) {
            value = value << 8 | (remain() ? input[position++] & 0xFF : 0);
        }
        return Math.floorMod(value, bound);
    }

    boolean flag() {
        return below(2) == 1;
    }

    <T> T among(List<T> options) {
        return options.get(below(options.size()));
    }

    /** Changes a few bytes at that place: to anything, to a small number, by a little, or to a long varint. */
    void damage(byte[] bytes, int at) {
        int how = below(4);
        int length = how == 0 ? 1 + below(4) : how == 3 ? 1 + below(10) : 1;
        for (int i = at; i < Math.min(bytes.length, at + length); i++) {
            bytes[i] = (byte)
                    switch (how) {
                        case 0 -> below(256);
                        case 1 -> below(40);
                        case 2 -> bytes[i] + below(9) - 4;
                        default -> 0xFF;
                    };
        }
    }
}
