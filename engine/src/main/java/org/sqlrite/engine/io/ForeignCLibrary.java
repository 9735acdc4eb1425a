package org.sqlrite.engine.io;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The C library through {@code java.lang.foreign}, by reflection because the project compiles for Java 17. */
final class ForeignCLibrary implements CLibrary {
    private static final Map<String, MethodHandle> FUNCTIONS = new ConcurrentHashMap<>();
    /** Room for the captured call state, which on Linux and macOS is {@code errno} alone. */
    private static final long STATE_BYTES = 16;

    @Override
    public int call(String function, Object... arguments) {
        try (AutoCloseable arena =
                (AutoCloseable) type("Arena").getMethod("ofConfined").invoke(null)) {
            Method allocate = type("Arena").getMethod("allocate", long.class, long.class);
            Method view = type("MemorySegment").getMethod("asByteBuffer");
            Object state = allocate.invoke(arena, STATE_BYTES, 8L);
            List<Object> values = new ArrayList<>(List.of(state));
            for (Object argument : arguments) {
                if (argument instanceof byte[] bytes) {
                    Object segment = allocate.invoke(arena, (long) bytes.length, 1L);
                    ((ByteBuffer) view.invoke(segment)).put(bytes);
                    values.add(segment);
                } else {
                    values.add(argument);
                }
            }
            MethodHandle handle = FUNCTIONS.get(function);
            if (handle == null) {
                handle = link(function, arguments);
                FUNCTIONS.put(function, handle);
            }
            int result = (Integer) handle.invokeWithArguments(values);
            ByteBuffer errno = ((ByteBuffer) view.invoke(state)).order(ByteOrder.nativeOrder());
            return result < 0 ? -errno.getInt(0) : result;
        } catch (VirtualMachineError e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(
                    "cannot call " + function + ": " + Objects.requireNonNullElse(e.getCause(), e), e);
        }
    }

    private static MethodHandle link(String function, Object[] arguments) throws ReflectiveOperationException {
        Object integer = type("ValueLayout").getField("JAVA_INT").get(null);
        Object address = type("ValueLayout").getField("ADDRESS").get(null);
        Object layouts = Array.newInstance(type("MemoryLayout"), arguments.length);
        for (int i = 0; i < arguments.length; i++) {
            Array.set(layouts, i, arguments[i] instanceof byte[] ? address : integer);
        }
        Object descriptor = type("FunctionDescriptor")
                .getMethod("of", type("MemoryLayout"), layouts.getClass())
                .invoke(null, integer, layouts);
        Object options = Array.newInstance(type("Linker$Option"), 1);
        Object[] errno = {new String[] {"errno"}};
        Array.set(
                options,
                0,
                type("Linker$Option")
                        .getMethod("captureCallState", String[].class)
                        .invoke(null, errno));
        Object linker = type("Linker").getMethod("nativeLinker").invoke(null);
        Object lookup = type("Linker").getMethod("defaultLookup").invoke(linker);
        Optional<?> symbol = (Optional<?>)
                type("SymbolLookup").getMethod("find", String.class).invoke(lookup, function);
        return (MethodHandle) type("Linker")
                .getMethod("downcallHandle", type("MemorySegment"), type("FunctionDescriptor"), options.getClass())
                .invoke(linker, symbol.orElseThrow(), descriptor, options);
    }

    private static Class<?> type(String name) throws ClassNotFoundException {
        return Class.forName("java.lang.foreign." + name);
    }
}
