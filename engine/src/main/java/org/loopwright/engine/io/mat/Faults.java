package org.loopwright.engine.io.mat;

import org.loopwright.engine.model.InputException;

/** The wording of faults that all the formats share. */
final class Faults {
  private Faults() {}

  static InputException damaged(String cause) {
    return new InputException("", "the file is damaged: " + cause);
  }

  static void require(boolean intact, String causeOtherwise) {
    if (!intact) {
      throw damaged(causeOtherwise);
    }
  }

  static InputException tooLarge(String cause) {
    return new InputException(
        "", "the file is too large: " + cause + "; save the plant in a file of its own");
  }

  static InputException foreignHdf5(String feature) {
    return new InputException(
        "", "the file uses " + feature + " and cannot be read; save it again with -v7");
  }
}
