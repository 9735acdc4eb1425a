/**
 * What frameworks need in order to recognise SQLRite. They find these classes through {@code META-INF/services} and
 * {@code META-INF/spring.factories}, and nothing in the driver refers to them, so one is loaded only where its
 * framework is present. Each passes over other products and URLs.
 *
 * <p>They also come as a jar of their own, beside the driver's explicit module, so they may use only its public API
 * and the engine's {@code Identifiers}, of which that jar has a copy.
 *
 * <p>The classes are public for the frameworks' sake and are not an API. Each is compiled against the oldest version
 * that it serves, and may use only what the newest still has: tck-tests runs both.
 */
@NullMarked
package org.sqlrite.jdbc.adapter;

import org.jspecify.annotations.NullMarked;
