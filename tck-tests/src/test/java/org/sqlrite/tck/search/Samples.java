package org.sqlrite.tck.search;

import java.util.Arrays;
import java.util.Random;
import java.util.StringJoiner;

/** Seeded vectors that lie in clusters, and texts with a few common words and many rare ones. */
final class Samples {
    final Random random;
    private final float[][] centres;

    Samples(long seed, int dimension, int clusters) {
        random = new Random(seed);
        centres = new float[clusters][];
        Arrays.setAll(centres, i -> around(new float[dimension], 1));
    }

    float[] vector() {
        return around(centres[random.nextInt(centres.length)], 0.6);
    }

    private float[] around(float[] centre, double spread) {
        float[] vector = centre.clone();
        for (int i = 0; i < vector.length; i++) {
            vector[i] += (float) (spread * random.nextGaussian());
        }
        return vector;
    }

    String text(int mostWords) {
        StringJoiner text = new StringJoiner(random.nextBoolean() ? " " : ", ");
        for (int words = random.nextInt(mostWords + 1); words > 0; words--) {
            text.add((random.nextInt(5) == 0 ? "W" : "w") + (int) Math.pow(300, random.nextDouble()));
        }
        return text.toString();
    }
}
