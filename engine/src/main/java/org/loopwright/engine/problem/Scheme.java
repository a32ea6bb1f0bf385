package org.loopwright.engine.problem;

import java.util.List;
import java.util.Locale;

/** A way of weighting the closed loop. S = (I + G K)⁻¹ and T = I − S. */
public enum Scheme {
  /** ‖[W1 S; W2 KS; W3 T]‖. */
  MIXED_SENSITIVITY(List.of("W1", "W2", "W3"), List.of("W1")),

  /** ‖[W1 S V1, W1 SG V2; W2 KS V1, W2 KSG V2]‖. */
  FOUR_BLOCK(List.of("W1", "W2", "V1", "V2"), List.of("W1", "V1", "V2")),

  /**
   * The unweighted four-block norm of the shaped plant W2 G W1 under Ks, where K = W1 Ks W2. Its
   * inverse is the stability margin of Glover and McFarlane. An absent weight is 1.
   */
  LOOP_SHAPING(List.of("W1", "W2"), List.of());

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> weights;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> required;

  Scheme(List<String> weights, List<String> required) {
    this.weights = weights;
    this.required = required;
  }

  /** The names of the weights that the scheme takes. */
  public List<String> weights() {
    return weights;
  }

  public boolean requires(String weight) {
    return required.contains(weight);
  }

  /** The name in files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether a weight has a channel for each plant input, rather than for each plant output. */
  public boolean actsOnInputs(String weight) {
    return this == LOOP_SHAPING ? weight.equals("W1") : weight.equals("W2") || weight.equals("V2");
  }

  /** Whether a weight feeds the loop, rather than being fed by it. */
  boolean feedsLoop(String weight) {
    return this == LOOP_SHAPING ? weight.equals("W1") : weight.startsWith("V");
  }
}
