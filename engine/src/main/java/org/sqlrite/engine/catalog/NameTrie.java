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

    /** A branch is an array of children, and a leaf the first of a list of names. */
    private final @Nullable Object root;

    private record Named<T>(
            String name, String folded, T value, @Nullable Named<T> next) {
        Named<T> before(@Nullable Named<T> rest) {
            return new Named<>(name, folded, value, rest);
        }
    }

    NameTrie() {
        this(null);
    }

    private NameTrie(@Nullable Object root) {
        this.root = root;
    }

    @Nullable
    T get(String name) {
        if (root == null) {
            return null;
        }
        String folded = Identifiers.fold(name);
        T found = null;
        for (Named<T> each = bucket(folded); each != null; each = each.next) {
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
        Named<T> names = copy(bucket(folded), null, new Named<>(name, folded, value, null));
        return new NameTrie<>(replace(root, folded.hashCode(), 0, names));
    }

    NameTrie<T> without(String name) {
        String folded = Identifiers.fold(name);
        return new NameTrie<>(replace(root, folded.hashCode(), 0, copy(bucket(folded), name, null)));
    }

    /** The list without any that has the dropped name, followed by another. */
    private @Nullable Named<T> copy(@Nullable Named<T> first, @Nullable String dropped, @Nullable Named<T> tail) {
        List<Named<T>> kept = new ArrayList<>();
        for (Named<T> each = first; each != null; each = each.next) {
            if (!each.name.equals(dropped)) {
                kept.add(each);
            }
        }
        Named<T> list = tail;
        for (int i = kept.size() - 1; i >= 0; i--) {
            list = kept.get(i).before(list);
        }
        return list;
    }

    /** A new list of the values, in no order. */
    List<T> values() {
        List<T> values = new ArrayList<>();
        collect(root, values);
        return values;
    }

    private @Nullable Named<T> bucket(String folded) {
        Object node = root;
        for (int depth = 0; node instanceof Object[] children; depth++) {
            node = children[slot(folded.hashCode(), depth)];
        }
        return leaf(node);
    }

    @SuppressWarnings("unchecked")
    private @Nullable Named<T> leaf(@Nullable Object node) {
        return (Named<T>) node;
    }

    private static int slot(int hash, int depth) {
        return (hash ^ (hash >>> (BITS * DEPTH))) >>> (BITS * depth) & MASK;
    }

    private static @Nullable Object replace(@Nullable Object node, int hash, int depth, @Nullable Object leaf) {
        if (depth == DEPTH) {
            return leaf;
        }
        @Nullable Object[] children = node == null ? new Object[MASK + 1] : ((Object[]) node).clone();
        children[slot(hash, depth)] = replace(children[slot(hash, depth)], hash, depth + 1, leaf);
        return children;
    }

    private void collect(@Nullable Object node, List<T> values) {
        if (node instanceof Object[] children) {
            for (Object child : children) {
                collect(child, values);
            }
        } else {
            for (Named<T> each = leaf(node); each != null; each = each.next) {
                values.add(each.value);
            }
        }
    }
}
