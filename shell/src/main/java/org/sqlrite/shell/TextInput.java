package org.sqlrite.shell;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one place where bytes become text. A byte-order mark decides; then the NULs of UTF-16; then valid UTF-8. What is
 * left is some code page: Windows-1252 is assumed, with a note, if that reads as Western words, and otherwise the user
 * is asked. Bytes that do not fit the encoding are an error, never replaced.
 */
final class TextInput {
    private static final int SNIFFED = 4096;
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final List<Charset> MARKED = Stream.of("UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE")
            .map(Charset::forName)
            .toList();
    /** In Windows-1252, the marks of another script: a run of accented letters, or a symbol inside a word. */
    private static final Pattern NOT_WESTERN = Pattern.compile(
            "[\\u00C0-\\u00FF]{4}|\\p{L}[\\u00A1-\\u00BF\\u0192\\u201A\\u201E\\u2020\\u2021\\u02C6\\u2030&&[^\\u00AD\\u00B4\\u00B7\\u00B0\\u00BA\\u00AA]]+\\p{L}|\\uFFFD");

    private static final Pattern DUMP = Pattern.compile(
            "(?s)(?:\\s++|/\\*.*?\\*/|--[^\\n]*+)*+(?:PRAGMA foreign_keys=OFF;\\s*)?BEGIN TRANSACTION;");

    private static final char BYTE_ORDER_MARK = 0xFEFF;
    /** Old DOS programs end a file with it. */
    private static final char END_OF_FILE = 0x1A;

    private final Path file;
    private final String name;
    private final Charset charset;

    /** Reads a file that can be read more than once, which messages call {@code name}. */
    TextInput(Path file, String name, @Nullable Charset given, Console console) throws IOException {
        this.name = name;
        this.file = file;
        if (Files.isDirectory(file)) {
            throw new ShellException(file + " is a folder");
        }
        try (InputStream in = Files.newInputStream(file)) {
            Charset marked = marked(in.readNBytes(SNIFFED), name);
            charset = marked != null ? marked : given != null ? given : unmarked(console);
        }
    }

    /** Whether what is read from the path is gone afterwards. */
    static boolean isPipe(Path path) {
        return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
    }

    /** Whether the file is not UTF-8, and starts as SQLite's dumps do, whose strings have whatever bytes were stored. */
    static boolean isRawDump(Path file) throws IOException {
        try (InputStream in = Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream()) {
            return DUMP.matcher(new String(in.readNBytes(SNIFFED), StandardCharsets.ISO_8859_1))
                            .lookingAt()
                    && !isUtf8(file);
        }
    }

    private static boolean isUtf8(Path file) throws IOException {
        try (Reader strict = new InputStreamReader(Files.newInputStream(file), StandardCharsets.UTF_8.newDecoder())) {
            strict.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException notUtf8) {
            return false;
        }
    }

    /** Reads a script once. Unless it is marked, a line that is not UTF-8 comes as {@link RawBytes}. */
    static BufferedReader open(InputStream stream, @Nullable Charset given, String name) throws IOException {
        BufferedInputStream in = new BufferedInputStream(stream);
        byte[] start = new byte[SNIFFED];
        in.mark(SNIFFED);
        int count = in.read(start);
        in.reset();
        Charset marked = marked(Arrays.copyOf(start, Math.max(0, count)), name);
        if (marked != null || given != null) {
            return reader(in, marked != null ? marked : requireNonNull(given), name);
        }
        return new LineReader(new InputStreamReader(in, StandardCharsets.ISO_8859_1)) {

            @Override
            public @Nullable String readLine() throws IOException {
                String raw = super.readLine();
                if (raw == null) {
                    return null;
                }
                return RawBytes.read(raw.getBytes(StandardCharsets.ISO_8859_1));
            }
        };
    }

    /** Reads as Windows-1252 the lines of a statement or a command that are no UTF-8, with one note for a script. */
    static UnaryOperator<String> guesser(String name, Console console) {
        boolean[] noted = {false};
        return text -> {
            if (!RawBytes.isIn(text)) {
                return text;
            }
            StringBuilder guessed = new StringBuilder();
            for (String line : RawBytes.lines(text)) {
                guessed.append(
                        RawBytes.isIn(line) ? requireWestern(new String(RawBytes.bytes(line), WESTERN), name) : line);
            }
            if (!noted[0]) {
                noteWestern(name, console);
            }
            noted[0] = true;
            return guessed.toString();
        };
    }

    BufferedReader open() throws IOException {
        return reader(Files.newInputStream(file), charset, name);
    }

    private static BufferedReader reader(InputStream in, Charset charset, String name) throws IOException {
        BufferedReader reader = new BufferedReader(new FilterReader(new InputStreamReader(in, charset.newDecoder())) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                try {
                    int count = super.read(buffer, offset, length);
                    if (count > 0 && buffer[offset + count - 1] == END_OF_FILE && !ready()) {
                        buffer[offset + count - 1] = '\n';
                    }
                    return count;
                } catch (CharacterCodingException malformed) {
                    throw new ShellException(name + " is not valid " + charset + "; give its encoding with --encoding");
                }
            }
        });
        do {
            reader.mark(1);
        } while (reader.read() == BYTE_ORDER_MARK);
        reader.reset();
        return reader;
    }

    private static @Nullable Charset marked(byte[] start, String name) {
        for (Charset candidate : MARKED) {
            byte[] mark = String.valueOf(BYTE_ORDER_MARK).getBytes(candidate);
            if (start.length >= mark.length && Arrays.equals(start, 0, mark.length, mark, 0, mark.length)) {
                return candidate;
            }
        }
        int[] zeros = new int[2];
        IntStream.range(0, start.length).filter(i -> start[i] == 0).forEach(i -> zeros[i % 2]++);
        if (Math.max(zeros[0], zeros[1]) > start.length / 16 + 4 * Math.min(zeros[0], zeros[1])) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        } else if (zeros[0] + zeros[1] > 0 && start.length > 1 && (start[0] == 'P' || start[0] < ' ' || zeros[0] > 2)) {
            throw new ShellException(name + " is not a text file; save a spreadsheet as CSV, and unpack an archive");
        }
        return null;
    }

    private Charset unmarked(Console console) throws IOException {
        if (isUtf8(file)) {
            return StandardCharsets.UTF_8;
        }
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(Files.newInputStream(file), WESTERN))) {
            int number = 1;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                requireWestern(line, name + ", line " + number++ + ",");
            }
        }
        noteWestern(name, console);
        return WESTERN;
    }

    private static String requireWestern(String line, String place) {
        if (NOT_WESTERN.matcher(line).find() || hasUtf8Sequence(line.getBytes(WESTERN))) {
            throw new ShellException(
                    place + " is not in UTF-8, and its code page cannot be told; give it with --encoding,"
                            + " as in --encoding windows-1251");
        }
        return line;
    }

    /** Some UTF-8 among other bytes means a mixed or damaged file, which no one code page reads rightly. */
    private static boolean hasUtf8Sequence(byte[] bytes) {
        return IntStream.range(1, bytes.length)
                .anyMatch(
                        i -> (bytes[i - 1] == (byte) 0xC3 || bytes[i - 1] == (byte) 0xE2) && (bytes[i] & 0xC0) == 0x80);
    }

    private static void noteWestern(String name, Console console) {
        console.note(
                "Note: " + name + " is not in UTF-8 and is read as windows-1252; --encoding chooses another code page");
    }
}
