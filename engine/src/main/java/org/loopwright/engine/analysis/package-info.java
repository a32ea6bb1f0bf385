/**
 * Properties of systems and loops: poles, zeros, responses, norms and margins. Nothing here draws.
 */
@NullMarked
package org.loopwright.engine.analysis;

import org.jspecify.annotations.NullMarked;
