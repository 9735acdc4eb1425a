package org.sqlrite.engine.function.json;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.value.Value;

/** A path such as {@code $.a."b c"[2][#-1]}, and the lookups and edits that follow it. */
final class JsonPath {
    /** What an edit does at the end of its path. */
    enum Edit {
        SET,
        INSERT,
        REPLACE,
        REMOVE,
        ARRAY_INSERT
    }

    /**
     * A label, or else an index that counts from the start or back from the end.
     *
     * @param start where the step begins in the path's text
     */
    private record Step(@Nullable String label, long index, boolean fromEnd, int start) {
        boolean fits(JsonNode.Container container) {
            return container.object() == (label != null);
        }

        /** The child's index; the number of children if it could be appended; anything else if it cannot exist. */
        long place(JsonNode.Container container) {
            int size = container.children().size();
            if (label == null) {
                return fromEnd ? size - index : index;
            }
            int found = container.indexOf(label);
            return found < 0 ? size : found;
        }
    }

    private static final Pattern STEP = Pattern.compile(
            "\\.(?:(\"(?:[^\"\\\\]++|\\\\.)*+\")|([^.\\[\"][^.\\[]*+))|\\[(?:(\\d++)|#(?:-(\\d++))?)]", Pattern.DOTALL);

    private final String text;
    private final List<Step> steps = new ArrayList<>();

    JsonPath(String text) {
        this.text = text;
        if (!text.startsWith("$")) {
            throw malformed();
        }
        Matcher step = STEP.matcher(text);
        for (int at = 1; at < text.length(); at = step.end()) {
            if (!step.region(at, text.length()).lookingAt()) {
                throw malformed();
            }
            String label = step.group(2);
            if (step.start(1) >= 0) {
                if (!(new JsonReader(step.group(1)).read() instanceof JsonNode.Atom quoted)) {
                    throw malformed();
                }
                label = quoted.text();
            }
            String digits = step.group(step.start(3) >= 0 ? 3 : 4);
            steps.add(new Step(label, digits == null ? 0 : (long) Double.parseDouble(digits), step.start(3) < 0, at));
            Limits.check("the length of a JSON path", steps.size(), Limits.JSON_DEPTH);
        }
    }

    /** The path that the right side of {@code ->} stands for: a whole path, an array index or a label. */
    static String expand(Value operand) {
        String text = operand.asText();
        if (text.startsWith("$")) {
            return text;
        }
        if (operand.isInteger()) {
            return (operand.integer() < 0 ? "$[#" : "$[") + text + "]";
        }
        if (text.length() >= 3 && text.startsWith("[") && text.endsWith("]")) {
            return "$" + text;
        }
        return "$.\"" + text + '"';
    }

    private EngineException malformed() {
        return Family.badArgument("bad JSON path: " + Value.of(text));
    }

    String text() {
        return text;
    }

    /** The path without its last step. */
    JsonPath parent() {
        return steps.isEmpty() ? this : new JsonPath(text.substring(0, steps.get(steps.size() - 1).start));
    }

    /** Sets the register to the label or index under which this path's node is in its parent. */
    void key(JsonNode root, Value out) {
        out.setNull();
        if (!steps.isEmpty() && parent().find(root) instanceof JsonNode.Container container) {
            Step last = steps.get(steps.size() - 1);
            out.setObject(last.label != null ? last.label : (Object) last.place(container));
        }
    }

    @Nullable
    JsonNode find(JsonNode root) {
        JsonNode node = root;
        for (Step step : steps) {
            if (!(node instanceof JsonNode.Container container) || !step.fits(container)) {
                return null;
            }
            long place = step.place(container);
            if (place < 0 || place >= container.children().size()) {
                return null;
            }
            node = container.children().get((int) place);
        }
        return node;
    }

    /** Edits the document in place and gives its root, which is null once removed. */
    @Nullable
    JsonNode edit(JsonNode root, Edit edit, JsonNode value) {
        if (steps.isEmpty()) {
            return edit == Edit.REMOVE ? null : edit == Edit.SET || edit == Edit.REPLACE ? value : root;
        }
        edit(root, 0, edit, value);
        return root;
    }

    /** Returns whether the path could be followed to its end. Missing containers are made only if it could. */
    private boolean edit(JsonNode node, int depth, Edit edit, JsonNode value) {
        Step step = steps.get(depth);
        if (!(node instanceof JsonNode.Container container) || !step.fits(container)) {
            return false;
        }
        List<JsonNode> children = container.children();
        long place = step.place(container);
        boolean last = depth == steps.size() - 1;
        if (edit == Edit.ARRAY_INSERT && (last || place == children.size()) && !text.endsWith("]")) {
            throw Family.badArgument("not an array element: " + Value.of(text));
        }
        if (place >= 0 && place < children.size()) {
            int index = (int) place;
            if (!last) {
                return edit(children.get(index), depth + 1, edit, value);
            }
            switch (edit) {
                case SET, REPLACE -> children.set(index, value);
                case REMOVE -> container.remove(index);
                case ARRAY_INSERT -> children.add(index, value);
                case INSERT -> {}
            }
            return true;
        }
        if (place != children.size() || edit == Edit.REMOVE || edit == Edit.REPLACE) {
            return false;
        }
        JsonNode child = last ? value : new JsonNode.Container(steps.get(depth + 1).label != null);
        if (!last && !edit(child, depth + 1, edit, value)) {
            return false;
        }
        if (step.label != null) {
            container.labels().add(JsonNode.string(step.label));
        }
        return children.add(child);
    }
}
