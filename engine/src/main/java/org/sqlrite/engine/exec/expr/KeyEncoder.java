package org.sqlrite.engine.exec.expr;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sqlrite.engine.exec.spill.KeyOrder;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.KeyReader;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/**
 * Makes the bytes of a key for a sort or a hash table. A user-defined collation has no byte form, so for equality each
 * text is replaced by the first that compared equal to it, and for order the fields are compared one by one.
 */
public final class KeyEncoder {
    private final KeyField[] fields;
    private final ByteBuilder bytes = new ByteBuilder();
    private final Map<Integer, TreeMap<String, Value>> spellings = new HashMap<>();

    private KeyEncoder(List<KeyField> fields) {
        this.fields = fields.toArray(KeyField[]::new);
    }

    /** An encoder whose keys are the same bytes exactly when their values are equal. */
    public static KeyEncoder forEquality(CompiledProgram compiled, List<KeyField> fields) {
        KeyEncoder encoder = new KeyEncoder(fields);
        for (int i = 0; i < fields.size(); i++) {
            Comparator<String> custom = fields.get(i).collation().comparator();
            if (custom != null) {
                TreeMap<String, Value> seen = new TreeMap<>(custom);
                encoder.spellings.put(i, seen);
                compiled.onEnd(seen::clear);
            }
        }
        return encoder;
    }

    /** An encoder whose keys are only compared through {@link #order}. */
    public static KeyEncoder forOrder(List<KeyField> fields) {
        return new KeyEncoder(fields);
    }

    public static List<KeyField> fields(List<SortKey> keys) {
        return keys.stream().map(SortKey::field).toList();
    }

    /** The key, in a builder that the next call overwrites. */
    public ByteBuilder encode(Value[] values) {
        bytes.clear();
        for (int i = 0; i < fields.length; i++) {
            append(i, values[i]);
        }
        return bytes;
    }

    public ByteBuilder encode(Eval[] values) {
        bytes.clear();
        for (int i = 0; i < fields.length; i++) {
            append(i, values[i].get());
        }
        return bytes;
    }

    private void append(int field, Value value) {
        TreeMap<String, Value> seen = value.kind() != Value.TEXT || spellings.isEmpty() ? null : spellings.get(field);
        Keys.write(seen == null ? value : seen.computeIfAbsent(value.asText(), Value::of), fields[field], bytes);
    }

    public KeyOrder order() {
        if (Arrays.stream(fields).allMatch(field -> field.collation().comparator() == null)) {
            return KeyOrder.BYTES;
        }
        Value left = new Value();
        Value right = new Value();
        return (a, aStart, aEnd, b, bStart, bEnd) -> {
            int i = aStart;
            int j = bStart;
            for (KeyField field : fields) {
                int nextI = KeyReader.skip(a, i, field);
                int nextJ = KeyReader.skip(b, j, field);
                int order = Arrays.compareUnsigned(a, i, nextI, b, j, nextJ);
                if (field.collation().comparator() != null
                        && KeyReader.isText(a, i, field)
                        && KeyReader.isText(b, j, field)) {
                    KeyReader.read(a, i, field, SqlType.TEXT, left);
                    KeyReader.read(b, j, field, SqlType.TEXT, right);
                    order = field.descending()
                            ? field.collation().compare(right, left)
                            : field.collation().compare(left, right);
                }
                if (order != 0) {
                    return order;
                }
                i = nextI;
                j = nextJ;
            }
            return 0;
        };
    }
}
