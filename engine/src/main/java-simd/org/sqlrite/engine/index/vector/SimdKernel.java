package org.sqlrite.engine.index.vector;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops in the Vector API. Only {@link Kernel} names this class, and only when the module is present. */
final class SimdKernel implements Kernel {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    SimdKernel() {
        if (LANES < 4) {
            throw new UnsupportedOperationException("the processor has no vector unit worth using");
        }
    }

    @Override
    public float dot(float[] a, float[] b) {
        FloatVector even = FloatVector.zero(SPECIES);
        FloatVector odd = even;
        int i = 0;
        for (int whole = a.length & -(2 * LANES); i < whole; i += 2 * LANES) {
            even = even.add(load(a, i).mul(load(b, i)));
            odd = odd.add(load(a, i + LANES).mul(load(b, i + LANES)));
        }
        float sum = even.add(odd).reduceLanes(VectorOperators.ADD);
        for (; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public float squaredDistance(float[] a, float[] b) {
        FloatVector even = FloatVector.zero(SPECIES);
        FloatVector odd = even;
        int i = 0;
        for (int whole = a.length & -(2 * LANES); i < whole; i += 2 * LANES) {
            FloatVector first = load(a, i).sub(load(b, i));
            FloatVector second = load(a, i + LANES).sub(load(b, i + LANES));
            even = even.add(first.mul(first));
            odd = odd.add(second.mul(second));
        }
        float sum = even.add(odd).reduceLanes(VectorOperators.ADD);
        for (; i < a.length; i++) {
            float difference = a[i] - b[i];
            sum += difference * difference;
        }
        return sum;
    }

    private static FloatVector load(float[] vector, int offset) {
        return FloatVector.fromArray(SPECIES, vector, offset);
    }
}
