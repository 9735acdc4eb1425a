package org.sqlrite.engine.index.vector;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** The inner loops of a graph search, over vectors of equal length. */
interface Kernel {
    /** Whether the processor multiplies and adds in one step. Where it does not, {@link Math#fma} is very slow. */
    boolean FUSED = hasFusedMultiplyAdd();

    /** The fastest kernel that this JVM can run. */
    Kernel BEST = best();

    float dot(float[] a, float[] b);

    float squaredDistance(float[] a, float[] b);

    private static boolean hasFusedMultiplyAdd() {
        try {
            return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());
        } catch (RuntimeException | LinkageError notHotSpot) {
            return false;
        }
    }

    private static Kernel best() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return new ScalarKernel();
        }
        try {
            // By name, because that class is compiled apart and cannot be linked without the module.
            return Class.forName(Kernel.class.getPackageName() + ".SimdKernel")
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError unusable) {
            return new ScalarKernel();
        }
    }
}
