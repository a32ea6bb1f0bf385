package org.loopwright.engine.synthesis.fullorder;

import java.util.Optional;
import org.loopwright.engine.model.StateSpace;

/** The optimum of a regular problem, and controllers that come near it. */
interface RegularDesign {
  /** The optimal value according to the method. */
  double optimum();

  /** A controller that is a share above the optimum, or nothing if the computation breaks down. */
  Optional<StateSpace> controller(double backOff);
}
