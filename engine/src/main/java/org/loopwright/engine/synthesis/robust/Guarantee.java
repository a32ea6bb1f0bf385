package org.loopwright.engine.synthesis.robust;

/**
 * What one method proves of a loop, for every admissible Δ.
 *
 * @param gamma a bound on the worst-case γ; infinite if none was certified
 * @param margin a multiple of the uncertainty up to which the loop is stable; 0 if none was
 *     certified, NaN if the method does not seek one
 */
public record Guarantee(String method, Coverage coverage, double gamma, double margin) {
  /** How the parameters may change with time. */
  public enum Coverage {
    CONSTANT("constant parameters"),
    RATE_BOUNDED("parameters that vary within their rate bounds"),
    TIME_VARYING("parameters that vary at any rate");

    private final String label;

    Coverage(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  public boolean isCertified() {
    return Double.isFinite(gamma);
  }
}
