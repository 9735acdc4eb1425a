package org.sqlrite.engine.value;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;

/** Vectors as text, {@code [0.5, -2.0]}, and as little-endian floats. */
public final class Vectors {
    private Vectors() {}

    static float[] decode(byte[] bytes, int offset, int length) {
        float[] vector = new float[length / Float.BYTES];
        decode(bytes, offset, vector);
        return vector;
    }

    /** Fills {@code into} from the bytes of a vector of its length. */
    public static void decode(byte[] bytes, int offset, float[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = Float.intBitsToFloat((int) ByteBuilder.INT_LE.get(bytes, offset + i * Float.BYTES));
        }
    }

    static byte[] encode(float[] vector) {
        byte[] bytes = new byte[vector.length * Float.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(vector);
        return bytes;
    }

    static String format(float[] vector) {
        return Arrays.toString(vector);
    }

    static float[] from(Value value) {
        float[] vector = tryFrom(value);
        if (vector == null) {
            throw new EngineException(ErrorKind.TYPE_MISMATCH, value + " is not a vector such as [0.5, -2]");
        }
        return vector;
    }

    /** The finite elements that the value spells, or null. */
    static float @Nullable [] tryFrom(Value value) {
        float[] vector = null;
        if (value.kind() == Value.VECTOR) {
            vector = value.asVector();
        } else if (value.kind() == Value.TEXT) {
            vector = parse(value.asText().strip());
        } else if (value.kind() == Value.BLOB && value.length() % Float.BYTES == 0) {
            vector = decode(value.bytes(), value.offset(), value.length());
        }
        if (vector == null || vector.length == 0 || vector.length > Limits.VECTOR_DIMENSION) {
            return null;
        }
        for (float element : vector) {
            if (!Float.isFinite(element)) {
                return null;
            }
        }
        return vector;
    }

    private static float @Nullable [] parse(String text) {
        if (!text.startsWith("[") || !text.endsWith("]")) {
            return null;
        }
        String[] parts = text.substring(1, text.length() - 1).split(",", Limits.VECTOR_DIMENSION + 1);
        float[] vector = new float[parts.length];
        for (int i = 0; i < parts.length; i++) {
            if (!Numbers.isNumber(parts[i])) {
                return null;
            }
            vector[i] = Float.parseFloat(parts[i]);
        }
        return vector;
    }
}
