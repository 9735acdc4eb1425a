/** The driver under the real frameworks, with no configuration that docs/frameworks.md does not give. */
@NullMarked
package org.sqlrite.frameworks;

import org.jspecify.annotations.NullMarked;
