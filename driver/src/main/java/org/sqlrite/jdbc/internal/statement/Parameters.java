package org.sqlrite.jdbc.internal.statement;

import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;

/**
 * The parameters of a prepared statement, and the rows of them that wait in its batch.
 *
 * <p>A parameter is a reference and 64 bits. Integers, reals and NULL are a marker and their bits, so setting one
 * allocates nothing, and a batch is two flat arrays. Setting takes no lock: a race between threads can mix up values,
 * but whatever the engine is handed is a whole value.
 */
final class Parameters {
    private enum Marker {
        NULL,
        INTEGER,
        REAL
    }

    private static final Object[] NO_OBJECTS = {};
    private static final long[] NO_BITS = {};
    private static final int KEPT_BATCH_SLOTS = 1 << 16;
    private static final int MOST_BATCH_SLOTS = 1 << 30;

    private final @Nullable Object[] objects;
    private final long[] bits;
    private @Nullable Object[] batchObjects = NO_OBJECTS;
    private long[] batchBits = NO_BITS;
    private int batchSize;

    Parameters(int count) {
        objects = new Object[count];
        bits = new long[count];
    }

    int count() {
        return bits.length;
    }

    int slot(int index) throws SQLException {
        if (index < 1 || index > bits.length) {
            throw Errors.noSuchIndex("parameter", index, bits.length);
        }
        return index - 1;
    }

    void setLong(int index, long value) throws SQLException {
        set(slot(index), Marker.INTEGER, value);
    }

    void setDouble(int index, double value) throws SQLException {
        set(slot(index), Marker.REAL, Double.doubleToRawLongBits(value));
    }

    /** Takes what {@link Value#setObject} takes. */
    void setObject(int index, @Nullable Object value) throws SQLException {
        objects[slot(index)] = value == null ? Marker.NULL : value;
    }

    private void set(int slot, Marker marker, long value) {
        bits[slot] = value;
        if (objects[slot] != marker) {
            objects[slot] = marker;
        }
    }

    void clear() {
        Arrays.fill(objects, null);
    }

    void checkAllSet() throws SQLException {
        for (int i = 0; i < objects.length; i++) {
            if (objects[i] == null) {
                throw Errors.unsetParameter(i + 1);
            }
        }
    }

    /** Fills the registers with the parameters from {@code first} on. */
    Value[] load(int first, Value[] registers) {
        return load(objects, bits, first, registers);
    }

    Value[] loadBatch(int entry, int first, Value[] registers) {
        return load(batchObjects, batchBits, entry * bits.length + first, registers);
    }

    private static Value[] load(@Nullable Object[] objects, long[] bits, int first, Value[] registers) {
        for (int i = 0; i < registers.length; i++) {
            Object object = objects[first + i];
            if (object == Marker.INTEGER) {
                registers[i].setLong(bits[first + i]);
            } else if (object instanceof String text) {
                registers[i].setText(text);
            } else if (object == Marker.REAL) {
                registers[i].setDouble(Double.longBitsToDouble(bits[first + i]));
            } else {
                registers[i].setObject(object == Marker.NULL ? null : object);
            }
        }
        return registers;
    }

    void addToBatch() throws SQLException {
        checkAllSet();
        int start = batchSize * bits.length;
        if (start + bits.length > batchBits.length) {
            Limits.check("the number of values in a batch", start + bits.length, MOST_BATCH_SLOTS);
            int capacity = (int) Math.min(2L * (start + bits.length), MOST_BATCH_SLOTS);
            batchObjects = Arrays.copyOf(batchObjects, capacity);
            batchBits = Arrays.copyOf(batchBits, capacity);
        }
        for (int i = 0; i < bits.length; i++) {
            batchObjects[start + i] = objects[i];
            batchBits[start + i] = bits[i];
        }
        batchSize++;
    }

    int batchSize() {
        return batchSize;
    }

    void clearBatch() {
        if (batchBits.length > KEPT_BATCH_SLOTS) {
            batchObjects = NO_OBJECTS;
            batchBits = NO_BITS;
        } else {
            Arrays.fill(batchObjects, 0, batchSize * bits.length, null);
        }
        batchSize = 0;
    }
}
