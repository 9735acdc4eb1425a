package org.sqlrite.shell;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words of a dot command. Quotes group words; a backslash is an ordinary character, as Windows paths need. */
final class Arguments {
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");

    private final List<String> words = new ArrayList<>();
    private final String name;
    private String usage = "";

    Arguments(String line) {
        for (Matcher word = WORD.matcher(line); word.find(); ) {
            words.add(word.group(word.start(1) >= 0 ? 1 : word.start(2) >= 0 ? 2 : 3));
        }
        name = words.remove(0);
    }

    String name() {
        return name;
    }

    void setUsage(String text) {
        usage = text;
    }

    /** Takes a flag, and says whether it was there. */
    boolean flag(String flag) {
        return words.remove(flag);
    }

    /** Takes {@code --option VALUE} or {@code --option=VALUE}. */
    @Nullable
    String option(String option) {
        for (int i = 0; i < words.size(); i++) {
            if (words.get(i).startsWith(option + "=")) {
                return words.remove(i).substring(option.length() + 1);
            } else if (words.get(i).equals(option) && i + 1 < words.size()) {
                words.remove(i);
                return words.remove(i);
            }
        }
        return null;
    }

    <E extends Enum<E>> @Nullable E option(String option, Class<E> choices) {
        String value = option(option);
        return value == null ? null : choice(value, choices);
    }

    @Nullable
    Charset encoding() {
        String encoding = option("--encoding");
        try {
            return encoding == null ? null : Charset.forName(encoding);
        } catch (IllegalArgumentException unknown) {
            throw new ShellException("unknown encoding " + encoding);
        }
    }

    <E extends Enum<E>> E choice(String value, Class<E> choices) {
        return Arrays.stream(choices.getEnumConstants())
                .filter(choice -> choice.name().equalsIgnoreCase(value))
                .findFirst()
                .orElseThrow(this::misuse);
    }

    /** The words that are left once every option has been taken. */
    List<String> rest(int least, int most) {
        if (words.size() < least || words.size() > most || words.stream().anyMatch(word -> word.startsWith("--"))) {
            throw misuse();
        }
        return words;
    }

    String only() {
        return rest(1, 1).get(0);
    }

    /** The one word that may be left, as a LIKE pattern. */
    String pattern() {
        return rest(0, 1).isEmpty() ? "%" : words.get(0);
    }

    boolean onOrOff() {
        if (!only().matches("(?i)on|off")) {
            throw misuse();
        }
        return only().equalsIgnoreCase("on");
    }

    ShellException misuse() {
        return new ShellException("usage: " + usage);
    }
}
