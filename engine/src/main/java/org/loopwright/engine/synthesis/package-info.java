/** The solver interface and the verifier. Each family of methods has a subpackage. */
@NullMarked
package org.loopwright.engine.synthesis;

import org.jspecify.annotations.NullMarked;
