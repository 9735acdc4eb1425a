package org.sqlrite.engine.function.builtin;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegexProbesTest {
    private static final List<String> PIECES = List.of(
            ("a~b~1~.~(~(~)~)~)~|~|~?~*~+~{0,1}~{2}~^~$~[~]~[^~&&~-~\\~\\1~\\b~\\z~\\Q~\\E~\\(~\\p{L}~\\x{61}~\\c~(?:~(?=~(?!"
                            + "~(?<=~(?<n>~\\k<n>~(?>~(?i)~(?x)~(?-x)~(?x:~ ~#~\n")
                    .split("~"));
    private static final List<String> TEXTS = List.of("", "a", "ab", "aab1", "b a", "(|)", "A#\n", "]?=");

    @Test
    void probesNeverChangeWhatIsFound() {
        Random random = new Random(1);
        int valid = 0;
        for (int i = 0; i < Integer.getInteger("regex.patterns", 100_000); i++) {
            StringBuilder source = new StringBuilder();
            random.ints(1 + random.nextInt(8), 0, PIECES.size()).forEach(piece -> source.append(PIECES.get(piece)));
            Pattern plain;
            try {
                plain = Pattern.compile(source.toString());
            } catch (PatternSyntaxException invalid) {
                continue;
            }
            valid++;
            Pattern probed = Pattern.compile(RegexProbes.addTo(plain.pattern()));
            for (String text : TEXTS) {
                assertEquals(
                        plain.matcher(text).replaceAll("<$0>"),
                        probed.matcher(text).useTransparentBounds(true).replaceAll("<$0>"),
                        () -> plain + " as " + probed + " in " + text);
            }
        }
        assertTrue(valid > 10_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"(|)", "()?", "(?:)*", "^?", "$*", "\\1?", "\\z{0,1}", "a*{0,1}", "(a*|b*)", "(?x)( #a\n)?"})
    void aChoiceThatReadsNothingGetsAProbe(String choice) {
        assertTrue(RegexProbes.addTo(choice).contains("(?=)"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"^(foo|ba[r|)]+)\\d*$", "\\(\\|\\)", "(?i)abc"})
    void aPatternThatAlwaysReadsIsLeftAlone(String pattern) {
        assertEquals(pattern, RegexProbes.addTo(pattern));
    }
}
