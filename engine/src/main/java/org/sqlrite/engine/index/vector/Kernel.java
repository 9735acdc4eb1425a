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
        Module vectors = ModuleLayer.boot().findModule("jdk.incubator.vector").orElse(null);
        if (vectors == null) {
            return new ScalarKernel();
        }
        // Our descriptor cannot require an incubating module without a warning for everyone who compiles against it.
        Kernel.class.getModule().addReads(vectors);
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
