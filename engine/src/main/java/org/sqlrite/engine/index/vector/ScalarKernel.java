package org.sqlrite.engine.index.vector;

/** Plain loops. Four running sums let the processor overlap the additions. */
final class ScalarKernel implements Kernel {
    @Override
    public float dot(float[] a, float[] b) {
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        int i = 0;
        for (int whole = a.length & ~3; i < whole; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    @Override
    public float squaredDistance(float[] a, float[] b) {
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        int i = 0;
        for (int whole = a.length & ~3; i < whole; i += 4) {
            float d0 = a[i] - b[i];
            float d1 = a[i + 1] - b[i + 1];
            float d2 = a[i + 2] - b[i + 2];
            float d3 = a[i + 3] - b[i + 3];
            s0 += d0 * d0;
            s1 += d1 * d1;
            s2 += d2 * d2;
            s3 += d3 * d3;
        }
        for (; i < a.length; i++) {
            float d = a[i] - b[i];
            s0 += d * d;
        }
        return (s0 + s1) + (s2 + s3);
    }

    @Override
    public void fourDots(float[] query, float[] a, float[] b, float[] c, float[] d, float[] out) {
        float sumA = 0;
        float sumB = 0;
        float sumC = 0;
        float sumD = 0;
        for (int i = 0; i < query.length; i++) {
            float x = query[i];
            sumA += x * a[i];
            sumB += x * b[i];
            sumC += x * c[i];
            sumD += x * d[i];
        }
        out[0] = sumA;
        out[1] = sumB;
        out[2] = sumC;
        out[3] = sumD;
    }

    @Override
    public void fourSquaredDistances(float[] query, float[] a, float[] b, float[] c, float[] d, float[] out) {
        float sumA = 0;
        float sumB = 0;
        float sumC = 0;
        float sumD = 0;
        for (int i = 0; i < query.length; i++) {
            float x = query[i];
            float toA = x - a[i];
            float toB = x - b[i];
            float toC = x - c[i];
            float toD = x - d[i];
            sumA += toA * toA;
            sumB += toB * toB;
            sumC += toC * toC;
            sumD += toD * toD;
        }
        out[0] = sumA;
        out[1] = sumB;
        out[2] = sumC;
        out[3] = sumD;
    }
}
