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
            }
        }
    }
}
