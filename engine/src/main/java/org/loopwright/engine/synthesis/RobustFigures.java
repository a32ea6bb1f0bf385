package org.loopwright.engine.synthesis;

/**
 * What is known of a robust design's γ, on the problem that it was made for. An unknown figure is
 * NaN.
 *
 * @param worstFound the highest that was measured on a member of the family
 * @param guaranteed the certified bound for constant parameters; infinite if there is none
 * @param guaranteedTimeVarying likewise, for parameters that vary at any rate
 * @param lowerBound what the method's own kind of guarantee cannot beat, such as the gain-scheduled
 *     value
 */
public record RobustFigures(
    double worstFound, double guaranteed, double guaranteedTimeVarying, double lowerBound) {
  /** What a solver can say. The other figures come from the analysis of its design. */
  public static RobustFigures above(double lowerBound) {
    return new RobustFigures(Double.NaN, Double.NaN, Double.NaN, lowerBound);
  }
}
