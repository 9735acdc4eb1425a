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

    @Override
    public void fourDots(float[] query, float[] a, float[] b, float[] c, float[] d, float[] out) {
        FloatVector sumA = FloatVector.zero(SPECIES);
        FloatVector sumB = FloatVector.zero(SPECIES);
        FloatVector sumC = FloatVector.zero(SPECIES);
        FloatVector sumD = FloatVector.zero(SPECIES);
        int i = 0;
        for (int whole = SPECIES.loopBound(query.length); i < whole; i += LANES) {
            FloatVector x = load(query, i);
            sumA = sumA.add(x.mul(load(a, i)));
            sumB = sumB.add(x.mul(load(b, i)));
            sumC = sumC.add(x.mul(load(c, i)));
            sumD = sumD.add(x.mul(load(d, i)));
        }
        out[0] = sumA.reduceLanes(VectorOperators.ADD);
        out[1] = sumB.reduceLanes(VectorOperators.ADD);
        out[2] = sumC.reduceLanes(VectorOperators.ADD);
        out[3] = sumD.reduceLanes(VectorOperators.ADD);
        for (; i < query.length; i++) {
            out[0] += query[i] * a[i];
            out[1] += query[i] * b[i];
            out[2] += query[i] * c[i];
            out[3] += query[i] * d[i];
        }
    }

    @Override
    public void fourSquaredDistances(float[] query, float[] a, float[] b, float[] c, float[] d, float[] out) {
        FloatVector sumA = FloatVector.zero(SPECIES);
        FloatVector sumB = FloatVector.zero(SPECIES);
        FloatVector sumC = FloatVector.zero(SPECIES);
        FloatVector sumD = FloatVector.zero(SPECIES);
        int i = 0;
        for (int whole = SPECIES.loopBound(query.length); i < whole; i += LANES) {
            FloatVector x = load(query, i);
            FloatVector toA = x.sub(load(a, i));
            FloatVector toB = x.sub(load(b, i));
            FloatVector toC = x.sub(load(c, i));
            FloatVector toD = x.sub(load(d, i));
            sumA = sumA.add(toA.mul(toA));
            sumB = sumB.add(toB.mul(toB));
            sumC = sumC.add(toC.mul(toC));
            sumD = sumD.add(toD.mul(toD));
        }
        out[0] = sumA.reduceLanes(VectorOperators.ADD);
        out[1] = sumB.reduceLanes(VectorOperators.ADD);
        out[2] = sumC.reduceLanes(VectorOperators.ADD);
        out[3] = sumD.reduceLanes(VectorOperators.ADD);
        for (; i < query.length; i++) {
            out[0] += (query[i] - a[i]) * (query[i] - a[i]);
            out[1] += (query[i] - b[i]) * (query[i] - b[i]);
            out[2] += (query[i] - c[i]) * (query[i] - c[i]);
            out[3] += (query[i] - d[i]) * (query[i] - d[i]);
        }
    }

    private static FloatVector load(float[] vector, int offset) {
        return FloatVector.fromArray(SPECIES, vector, offset);
    }
}
