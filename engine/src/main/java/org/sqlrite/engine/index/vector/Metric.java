package org.sqlrite.engine.index.vector;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** A distance between vectors; smaller is nearer. */
public enum Metric {
    L2("vec_distance_l2", "<->"),
    COSINE("vec_distance_cosine", "<=>"),
    DOT("vec_distance_dot", "<#>");

    private final String function;
    private final String operator;

    Metric(String function, String operator) {
        this.function = function;
        this.operator = operator;
    }

    /** The metric that an SQL function or operator computes, if it is a distance. */
    public static @Nullable Metric ofFunction(String name) {
        for (Metric metric : values()) {
            if (metric.function.equals(name) || metric.operator.equals(name)) {
                return metric;
            }
        }
        return null;
    }

    static Metric ofOption(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "l2", "euclidean" -> L2;
            case "cosine" -> COSINE;
            case "dot", "inner_product", "ip" -> DOT;
            default -> throw EngineException.invalid("unknown metric '" + word + "': use 'l2', 'cosine' or 'dot'");
        };
    }

    /** The names of the SQL function and of its operator, with a space between. */
    public String names() {
        return function + " " + operator;
    }

    /** The distance that SQL reports. It is summed in doubles in a fixed order, so every machine gives the same bits. */
    public double distance(float[] a, float[] b) {
        checkDimensions(a.length, b.length);
        return switch (this) {
            case L2 -> Math.sqrt(squaredDistance(a, b));
            case DOT -> 0 - dot(a, b);
            case COSINE -> {
                double norms = Math.sqrt(dot(a, a) * dot(b, b));
                if (norms == 0) {
                    throw zeroVector();
                }
                yield Math.max(0, Math.min(2, 1 - dot(a, b) / norms));
            }
        };
    }

    /** Refuses a vector that has no distance to those of the given dimension. */
    public void check(float[] vector, int dimension) {
        checkDimensions(dimension, vector.length);
        if (this == COSINE && dot(vector, vector) == 0) {
            throw zeroVector();
        }
    }

    /** A copy of the vector in the form that {@link #rank} takes. */
    float[] prepare(float[] vector) {
        float[] copy = vector.clone();
        double norm = this == COSINE ? Math.sqrt(dot(vector, vector)) : 0;
        for (int i = 0; norm > 0 && i < copy.length; i++) {
            copy[i] = (float) (copy[i] / norm);
        }
        return copy;
    }

    /** A quick number that orders prepared vectors as their distance does. */
    float rank(float[] a, float[] b) {
        return this == L2 ? Kernel.BEST.squaredDistance(a, b) : -Kernel.BEST.dot(a, b);
    }

    /** The ranks of four vectors. They may differ from those of {@link #rank} in the last bits. */
    void rankFour(float[] query, float[] a, float[] b, float[] c, float[] d, float[] out) {
        if (this == L2) {
            Kernel.BEST.fourSquaredDistances(query, a, b, c, d, out);
            return;
        }
        Kernel.BEST.fourDots(query, a, b, c, d, out);
        for (int i = 0; i < out.length; i++) {
            out[i] = -out[i];
        }
    }

    private void checkDimensions(int a, int b) {
        if (a != b) {
            throw new EngineException(
                    ErrorKind.INVALID_ARGUMENT, function + ": the vectors have " + a + " and " + b + " dimensions");
        }
    }

    private static EngineException zeroVector() {
        return new EngineException(ErrorKind.INVALID_ARGUMENT, "a zero vector has no cosine distance");
    }

    private static double dot(float[] a, float[] b) {
        double even = 0;
        double odd = 0;
        int i = 0;
        for (; i + 1 < a.length; i += 2) {
            even += (double) a[i] * b[i];
            odd += (double) a[i + 1] * b[i + 1];
        }
        return even + odd + (i < a.length ? (double) a[i] * b[i] : 0);
    }

    private static double squaredDistance(float[] a, float[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            double difference = (double) a[i] - b[i];
            sum += difference * difference;
        }
        return sum;
    }
}
