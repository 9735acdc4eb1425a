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
            s0 = multiplyAdd(a[i], b[i], s0);
            s1 = multiplyAdd(a[i + 1], b[i + 1], s1);
            s2 = multiplyAdd(a[i + 2], b[i + 2], s2);
            s3 = multiplyAdd(a[i + 3], b[i + 3], s3);
        }
        for (; i < a.length; i++) {
            s0 = multiplyAdd(a[i], b[i], s0);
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
            s0 = multiplyAdd(d0, d0, s0);
            s1 = multiplyAdd(d1, d1, s1);
            s2 = multiplyAdd(d2, d2, s2);
            s3 = multiplyAdd(d3, d3, s3);
        }
        for (; i < a.length; i++) {
            float d = a[i] - b[i];
            s0 = multiplyAdd(d, d, s0);
        }
        return (s0 + s1) + (s2 + s3);
    }

    private static float multiplyAdd(float a, float b, float sum) {
        return FUSED ? Math.fma(a, b, sum) : a * b + sum;
    }
}
