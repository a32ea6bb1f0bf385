package org.loopwright.engine.problem;

import java.util.List;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;

/** The check that the plants of a set can share a controller. */
final class Family {
  private Family() {}

  static void check(LinearSystem first, List<LinearSystem> others) {
    for (int i = 0; i < others.size(); i++) {
      LinearSystem other = others.get(i);
      other.requireProper("plant " + (i + 2));
      if (other.inputs() != first.inputs()
          || other.outputs() != first.outputs()
          || other.sampleTime() != first.sampleTime()) {
        throw new InputException(
            "plant",
            "plant "
                + (i + 2)
                + " of the set differs from the first in its controls, measurements or sample"
                + " time");
      }
    }
  }
}
