package org.sqlrite.shell;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** A mistake in what the user asked for, or in the data, with a message that is complete by itself. */
final class ShellException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ShellException(String message) {
        super(message);
    }

    /** The failure, said to have happened at that place. */
    static ShellException at(String place, Exception failure) {
        return new ShellException(place + ": " + describe(failure));
    }

    static String describe(Exception failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file: " + failure.getMessage();
        } else if (failure instanceof AccessDeniedException) {
            return "permission denied: " + failure.getMessage();
        }
        return failure instanceof UncheckedIOException wrapper
                ? describe(requireNonNull(wrapper.getCause()))
                : String.valueOf(failure.getMessage());
    }
}
