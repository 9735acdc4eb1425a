package org.sqlrite.engine.exec.batch.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Supplier;

/**
 * Makes a call that the JIT cannot inline, for a few nanoseconds.
 *
 * <p>Left alone, it copies all the loops of a query into each method above them, which takes it a second for each, and
 * does that again whenever a query has another shape. Meanwhile the loops wait their turn, and run ten times slower. So
 * each piece of work on a whole batch is called through this, and is compiled once, by itself.
 */
public final class Outlined {
    /** The JIT sees through a handle only if that is a constant, which no element of an array is. */
    private static final MethodHandle[] GET = {supplierGet()};

    private Outlined() {}

    private static MethodHandle supplierGet() {
        try {
            return MethodHandles.lookup().findVirtual(Supplier.class, "get", MethodType.methodType(Object.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Supplier has no method get", e);
        }
    }

    @SuppressWarnings("unchecked")
    public static <T> T call(Supplier<T> work) {
        try {
            return (T) (Object) GET[0].invokeExact(work);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            throw new IllegalStateException(checked);
        }
    }
}
