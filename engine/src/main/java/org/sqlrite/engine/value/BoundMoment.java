package org.sqlrite.engine.value;

/**
 * A date or time that an application gave as a parameter. It is its ISO text, except beside a number, where it is its
 * milliseconds since 1970.
 */
public record BoundMoment(String text, long epochMillis) {}
