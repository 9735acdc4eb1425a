package org.sqlrite.engine.index.vector;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KernelTest {
    @Test
    void theVectorApiKernelIsChosenWhenItsModuleIsPresent() {
        assertEquals("SimdKernel", Kernel.BEST.getClass().getSimpleName());
    }

    @Test
    void bothKernelsAgreeWithExactSumsAtEveryLength() {
        Random random = new Random(1);
        for (int length = 1; length <= 400; length++) {
            float[] a = new float[length];
            float[] b = new float[length];
            for (int i = 0; i < length; i++) {
                a[i] = (float) random.nextGaussian();
                b[i] = (float) random.nextGaussian();
            }
            double distance = Metric.L2.distance(a, b);
            for (Kernel kernel : List.of(new ScalarKernel(), Kernel.BEST)) {
                assertEquals(-Metric.DOT.distance(a, b), kernel.dot(a, b), 1e-6 * length);
                assertEquals(distance * distance, kernel.squaredDistance(a, b), 1e-5 * length);
                float[][] four = {b, a, new float[length], Metric.COSINE.prepare(b)};
                float[] dots = new float[4];
                float[] squares = new float[4];
                kernel.fourDots(a, four[0], four[1], four[2], four[3], dots);
                kernel.fourSquaredDistances(a, four[0], four[1], four[2], four[3], squares);
                for (int i = 0; i < four.length; i++) {
                    assertEquals(-Metric.DOT.distance(a, four[i]), dots[i], 1e-5 * length);
                    assertEquals(Math.pow(Metric.L2.distance(a, four[i]), 2), squares[i], 1e-5 * length);
                }
            }
        }
    }
}
