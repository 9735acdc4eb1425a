package org.sqlrite.shell;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringWriter;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** JSON objects, one after another or in one array. Each key is a column; a nested value stays JSON. */
final class JsonLinesSource implements RecordSource {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private final TextInput input;
    private final String name;
    private final Map<String, Integer> positions = new LinkedHashMap<>();

    JsonLinesSource(TextInput input, String name) {
        this.input = input;
        this.name = name;
    }

    /** Whether the file is named as JSON, or starts as JSON objects do. */
    static boolean looksLikeJson(String fileName, TextInput input) throws IOException {
        if (fileName.matches("(?is).*\\.(json|jsonl|ndjson)")) {
            return true;
        }
        try (BufferedReader reader = input.open()) {
            char[] start = new char[256];
            return Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"")
                    .matcher(new String(start, 0, Math.max(0, reader.read(start))))
                    .lookingAt();
        }
    }

    @Override
    public List<String> columns() {
        return List.copyOf(positions.keySet());
    }

    @Override
    public NumberSpelling usualNumbers() {
        return NumberSpelling.POINT;
    }

    @Override
    public void read(Sink sink) throws IOException, SQLException {
        long line = 1;
        try (JsonParser parser = JSON.createParser(input.open())) {
            JsonToken first = parser.nextToken();
            boolean array = first == JsonToken.START_ARRAY;
            for (JsonToken token = array ? parser.nextToken() : first; token != null; token = parser.nextToken()) {
                line = parser.currentTokenLocation().getLineNr();
                if (token == JsonToken.START_OBJECT) {
                    sink.accept(record(parser), line);
                } else if (!array || token != JsonToken.END_ARRAY) {
                    throw new ShellException(name + ", line " + line + ": expected a JSON object");
                }
            }
        } catch (JsonProcessingException malformed) {
            line = malformed.getLocation() == null
                    ? line
                    : malformed.getLocation().getLineNr();
            // The parser's advice is about its own settings, which a user cannot reach.
            String cause =
                    malformed.getOriginalMessage().replaceFirst("(: enable `| \\(not recognized as one since ).*", "");
            throw new ShellException(name + ", line " + line + ": malformed JSON: " + cause);
        }
    }

    private List<@Nullable Field> record(JsonParser parser) throws IOException {
        List<@Nullable Field> record = new ArrayList<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            int position = positions.computeIfAbsent(parser.currentName(), key -> positions.size());
            while (record.size() <= position) {
                record.add(null);
            }
            record.set(position, field(parser, parser.nextToken()));
        }
        return record;
    }

    private static @Nullable Field field(JsonParser parser, JsonToken token) throws IOException {
        if (!token.isStructStart()) {
            return token == JsonToken.VALUE_NULL
                    ? null
                    : new Field(parser.getText(), token == JsonToken.VALUE_STRING ? Kind.STRING : Kind.UNTYPED);
        }
        StringWriter text = new StringWriter();
        try (JsonGenerator copy = JSON.createGenerator(text)) {
            int depth = 0;
            for (JsonToken next = token; ; next = parser.nextToken()) {
                copy.copyCurrentEventExact(parser);
                depth += next.isStructStart() ? 1 : next.isStructEnd() ? -1 : 0;
                if (depth == 0) {
                    break;
                }
            }
        }
        return new Field(text.toString(), Kind.JSON);
    }
}
