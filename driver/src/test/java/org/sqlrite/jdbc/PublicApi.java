package org.sqlrite.jdbc;

import java.io.ObjectStreamClass;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** Lists what a program can depend on, one fact to a line. Run it with a release's jar to record that release. */
final class PublicApi {
    private PublicApi() {}

    public static void main(String[] args) {
        lines().forEach(System.out::println);
    }

    static SortedSet<String> lines() {
        SortedSet<String> lines = new TreeSet<>();
        for (Class<?> type : List.of(SqlriteConnection.class, SqlriteDataSource.class, SqlriteDriver.class)) {
            lines.add(type.toGenericString());
            for (Type parent : type.getGenericInterfaces()) {
                lines.add(type.getName() + " is a " + parent.getTypeName());
            }
            ObjectStreamClass serialized = ObjectStreamClass.lookup(type);
            if (serialized != null) {
                lines.add(type.getName() + " has serial version " + serialized.getSerialVersionUID());
            }
            for (Constructor<?> constructor : type.getDeclaredConstructors()) {
                add(constructor, constructor.toGenericString(), lines);
            }
            for (Method method : type.getDeclaredMethods()) {
                add(method, method.toGenericString(), lines);
            }
            for (Field field : type.getDeclaredFields()) {
                add(field, field.toGenericString(), lines);
            }
        }
        return lines;
    }

    private static void add(Member member, String signature, SortedSet<String> lines) {
        if ((member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0 && !member.isSynthetic()) {
            lines.add(signature);
        }
    }
}
