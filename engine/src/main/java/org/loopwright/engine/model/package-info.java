/**
 * Immutable linear systems and their interconnection. Frequencies are in rad/s and times in
 * seconds.
 */
@NullMarked
package org.loopwright.engine.model;

import org.jspecify.annotations.NullMarked;
