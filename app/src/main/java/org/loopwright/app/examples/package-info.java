/** The bundled examples. */
@NullMarked
package org.loopwright.app.examples;

import org.jspecify.annotations.NullMarked;
