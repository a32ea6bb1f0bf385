package org.loopwright.engine.synthesis;

import java.util.List;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Parameter;

/**
 * A controller for a method to start from.
 *
 * @param name what to call it in tables and messages
 * @param controller as it is delivered, with any integrators and shaping weights
 * @param parameters the values that make it, if it has a structure
 */
public record Start(String name, StateSpace controller, List<Parameter> parameters) {
  /** Copies the list. */
  public Start {
    parameters = List.copyOf(parameters);
  }

  public static Start of(String name, Design design) {
    return new Start(name, design.controller(), design.insight().parameters());
  }
}
