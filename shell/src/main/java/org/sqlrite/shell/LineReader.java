package org.sqlrite.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads lines, and remembers how they ended. It reads ahead, so {@link #readLine} cannot be mixed with other reads. */
class LineReader extends BufferedReader {
    private final char[] buffer = new char[8192];
    private int at;
    private int filled;
    private String firstEnding = "";
    private String ending = "";

    LineReader(Reader in) {
        super(in);
    }

    static LineReader of(BufferedReader in) {
        return in instanceof LineReader lines ? lines : new LineReader(in);
    }

    @Override
    public @Nullable String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        while (hasMore()) {
            char next = buffer[at++];
            if (next == '\n' || next == '\r') {
                ending = String.valueOf(next);
                if (next == '\r' && hasMore() && buffer[at] == '\n') {
                    at++;
                    ending = "\r\n";
                }
                firstEnding = firstEnding.isEmpty() ? ending : firstEnding;
                return line.toString();
            }
            line.append(next);
        }
        return line.isEmpty() ? null : line.toString();
    }

    /** What the last line's end stands for: a line feed if the first line ended in the same way, and else itself. */
    String ending() {
        return ending.equals(firstEnding) ? "\n" : ending;
    }

    private boolean hasMore() throws IOException {
        if (at == filled) {
            at = 0;
            filled = Math.max(0, read(buffer, 0, buffer.length));
        }
        return at < filled;
    }
}
