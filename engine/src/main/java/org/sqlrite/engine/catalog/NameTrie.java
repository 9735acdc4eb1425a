package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;

/**
 * An immutable map from names that finds them as {@link NameMap} does. A change copies one path of three small nodes
 * and shares the rest, so a schema costs its successor only what differs.
 */
final class NameTrie<T> {
    private static final int BITS = 4;
    private static final int DEPTH = 3;
    private static final int MASK = (1 << BITS) - 1;

    private final @Nullable Node<T> root;

    private record Named<T>(String name, String folded, T value) {}

    /** A branch has children, and a leaf has names. */
    private record Node<T>(List<@Nullable Node<T>> children, List<Named<T>> names) {}

    NameTrie() {
        this(null);
    }

    private NameTrie(@Nullable Node<T> root) {
        this.root = root;
    }

    @Nullable
    T get(String name) {
        String folded = Identifiers.fold(name);
        T found = null;
        for (Named<T> each : bucket(folded)) {
            if (each.name.equals(name)) {
                return each.value;
            }
            found = found == null && each.folded.equals(folded) ? each.value : found;
        }
        return found;
    }

    /** Adds a value, after any that has the same name. */
    NameTrie<T> with(String name, T value) {
        String folded = Identifiers.fold(name);
        List<Named<T>> names = new ArrayList<>(bucket(folded));
        names.add(new Named<>(name, folded, value));
        return new NameTrie<>(replace(root, folded.hashCode(), 0, names));
    }

    NameTrie<T> without(String name) {
        String folded = Identifiers.fold(name);
        List<Named<T>> names = new ArrayList<>(bucket(folded));
        names.removeIf(each -> each.name.equals(name));
        return new NameTrie<>(replace(root, folded.hashCode(), 0, names));
    }

    /** A new list of the values, in no order. */
    List<T> values() {
        List<T> values = new ArrayList<>();
        collect(root, values);
        return values;
    }

    private List<Named<T>> bucket(String folded) {
        Node<T> node = root;
        for (int depth = 0; depth < DEPTH && node != null; depth++) {
            node = node.children.get(slot(folded.hashCode(), depth));
        }
        return node == null ? List.of() : node.names;
    }

    private static int slot(int hash, int depth) {
        return (hash ^ (hash >>> (BITS * DEPTH))) >>> (BITS * depth) & MASK;
    }

    private static <T> Node<T> replace(@Nullable Node<T> node, int hash, int depth, List<Named<T>> names) {
        if (depth == DEPTH) {
            return new Node<>(List.of(), names);
        }
        List<@Nullable Node<T>> children = new ArrayList<>(MASK + 1);
        for (int i = 0; i <= MASK; i++) {
            Node<T> child = node == null ? null : node.children.get(i);
            children.add(i == slot(hash, depth) ? replace(child, hash, depth + 1, names) : child);
        }
        return new Node<>(children, List.of());
    }

    private static <T> void collect(@Nullable Node<T> node, List<T> values) {
        if (node != null) {
            node.names.forEach(each -> values.add(each.value));
            node.children.forEach(child -> collect(child, values));
        }
    }
}
