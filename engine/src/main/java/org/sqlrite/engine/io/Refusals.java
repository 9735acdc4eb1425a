package org.sqlrite.engine.io;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** What a process is told when another has the database open. */
public final class Refusals {
    private static final String ADVICE =
            "; to open it beside an application that uses this driver, add share=on to the URL";

    private Refusals() {}

    public static EngineException inUse(String path, boolean readOnly) {
        String state = readOnly
                ? "is locked for writing by another process (read-only open blocked until the writer closes)"
                : "is in use (another process has it open; readers and writers are exclusive)";
        return new EngineException(ErrorKind.LOCKED, "database '" + path + "' " + state + ADVICE);
    }

    /** The same refusal for a process that did ask to share, with the reason why it cannot. */
    public static EngineException notShared(EngineException refusal, String reason) {
        String message = String.valueOf(refusal.getMessage());
        return message.endsWith(ADVICE)
                ? new EngineException(
                        ErrorKind.LOCKED, message.replace(ADVICE, "; share=on does not help, because " + reason))
                : refusal;
    }
}
