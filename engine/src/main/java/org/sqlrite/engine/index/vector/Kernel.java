package org.sqlrite.engine.index.vector;

/** The inner loops of a graph search, over vectors of equal length. */
interface Kernel {
    /** The fastest kernel that this JVM can run. */
    Kernel BEST = best();

    float dot(float[] a, float[] b);

    float squaredDistance(float[] a, float[] b);

    /** {@link #dot} with each of four vectors. One pass over all four overlaps their waits for memory. */
    void fourDots(float[] query, float[] a, float[] b, float[] c, float[] d, float[] out);

    /** The same for {@link #squaredDistance}. */
    void fourSquaredDistances(float[] query, float[] a, float[] b, float[] c, float[] d, float[] out);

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
