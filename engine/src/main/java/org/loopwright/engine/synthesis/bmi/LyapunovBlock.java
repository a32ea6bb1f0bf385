package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import org.loopwright.engine.linalg.Matrix;

/**
 * The block of the barrier's Hessian that belongs to X alone, factorized. With S = 𝓑⁻¹ it is the
 * operator D ↦ L*(S L(D) S) + Σ Z D Z, where L(D) = EᵀD M + MᵀD E, E = [I 0 0] and M = [A B 0].
 *
 * <p>The leading block of D may be held at zero. The equation is then dropped on that block.
 */
interface LyapunovBlock {
  /** The symmetric D that the operator maps to each symmetric right-hand side. */
  List<Matrix> solve(List<Matrix> sides);
}
