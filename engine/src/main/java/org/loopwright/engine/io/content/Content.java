package org.loopwright.engine.io.content;

import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;

/** Something in a file that can serve as a plant. */
public sealed interface Content {
  /** How the user finds it in the file, such as {@code sys} or {@code bench.motor(2)}. */
  String name();

  /** A transfer function, zeros and poles, or state-space matrices. */
  record Linear(String name, Model model) implements Content {}

  /** Matrices with disturbances and errors. */
  record Generalized(String name, GeneralizedPlant plant) implements Content {}

  /** A frequency response. */
  record Measured(String name, MeasuredResponse response) implements Content {}

  /** Something that is meant as a plant, with the reason why it cannot be one. */
  record Unusable(String name, String reason) implements Content {}
}
