package org.loopwright.engine.synthesis.nonsmooth;

import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Complex;

/**
 * A place where a term of the merit function is read: a frequency, or a pole.
 *
 * @param moves whether it is a peak or a pole, which moves with the controller
 * @param response the plant's response there, kept so that it is computed once
 */
record Site(
    Term term, Complex location, double value, boolean moves, @Nullable PlantSample response) {}
