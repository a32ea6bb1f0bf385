package org.loopwright.engine.synthesis.nonsmooth;

import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.ComplexKernels;
import org.loopwright.engine.linalg.LargestSingularValue;
import org.loopwright.engine.linalg.Matrix;

/**
 * The closed loop T = P11 + P12 K (I − P22 K)⁻¹ P21 at one frequency, its largest singular value
 * and the gradient of that (Apkarian and Noll 2006, section 6.3). Gains allocate nothing.
 */
final class LoopKernel {
  private final int order;
  private final Matrix offset;
  private final ZMatrixRMaj a;
  private final ZMatrixRMaj b;
  private final ZMatrixRMaj c;
  private final ZMatrixRMaj d;
  private final ZMatrixRMaj pencil;
  private final ZMatrixRMaj states;
  private final ZMatrixRMaj controller;
  private final ZMatrixRMaj returnDifference;
  private final ZMatrixRMaj sensitivity;
  private final ZMatrixRMaj effort;

  private final ZMatrixRMaj closed;
  private final ZMatrixRMaj left;
  private final ZMatrixRMaj right;
  private final LargestSingularValue singularValue;
  private @Nullable Candidate loaded;

  /**
   * Prepares for plants with the sizes of a sample, which hold a static feedback that is to be
   * taken off again.
   */
  LoopKernel(PlantSample sized, Matrix offset, int order) {
    int m = sized.p22().numCols;
    int p = sized.p22().numRows;
    int errors = sized.p11().numRows;
    int disturbances = sized.p11().numCols;
    this.order = order;
    this.offset = offset;
    a = new ZMatrixRMaj(order, order);
    b = new ZMatrixRMaj(order, p);
    c = new ZMatrixRMaj(m, order);
    d = new ZMatrixRMaj(m, p);
    pencil = a.createLike();
    states = b.createLike();
    controller = d.createLike();
    returnDifference = new ZMatrixRMaj(m, m);
    sensitivity = new ZMatrixRMaj(m, p);
    effort = new ZMatrixRMaj(m, disturbances);

    closed = new ZMatrixRMaj(errors, disturbances);
    left = new ZMatrixRMaj(errors, 1);
    right = new ZMatrixRMaj(disturbances, 1);
    singularValue = new LargestSingularValue(errors, disturbances);
  }

  void load(Candidate candidate) {
    if (candidate == loaded) {
      return;
    }
    loaded = candidate;
    Matrix packed = candidate.packed;
    for (int i = 0; i < packed.rows(); i++) {
      for (int j = 0; j < packed.columns(); j++) {
        double value = packed.get(i, j);
        if (i < order) {
          if (j < order) {
            a.setReal(i, j, -value);
          } else {
            b.setReal(i, j - order, value);
          }
        } else if (j < order) {
          c.setReal(i - order, j, value);
        } else {
          d.setReal(i - order, j - order, value - offset.get(i - order, j - order));
        }
      }
    }
  }

  /**
   * The gain, or some upper bound on it where that is below the floor. NaN at an open-loop pole.
   */
  double gain(double frequency, PlantSample plant, double floor) {
    close(frequency, plant);
    double bound = Math.sqrt(LargestSingularValue.squaredNorm(closed));
    return !Double.isFinite(bound) ? Double.NaN : bound < floor ? bound : singularValue.of(closed);
  }

  private void close(double frequency, PlantSample plant) {
    controller.setTo(d);
    if (order > 0 && Double.isFinite(frequency)) {
      states.setTo(b);
      ComplexKernels.solveInPlace(pencilAt(frequency), states);
      ComplexKernels.multiplyAdd(1, c, states, controller);
    } else {
      states.zero();
    }
    sensitivity.setTo(controller);
    ComplexKernels.solveInPlace(returnDifference(plant), sensitivity);
    ComplexKernels.multiply(sensitivity, plant.p21(), effort);
    closed.setTo(plant.p11());
    ComplexKernels.multiplyAdd(1, plant.p12(), effort, closed);
  }

  private ZMatrixRMaj pencilAt(double frequency) {
    pencil.setTo(a);
    for (int i = 0; i < order; i++) {
      pencil.setImag(i, i, frequency);
    }
    return pencil;
  }

  /** I − K P22. */
  private ZMatrixRMaj returnDifference(PlantSample plant) {
    CommonOps_ZDRM.setIdentity(returnDifference);
    ComplexKernels.multiplyAdd(-1, controller, plant.p22(), returnDifference);
    return returnDifference;
  }

  /**
   * Re(uᴴ T v) and its gradient, where u and v are the singular vectors of another controller's T.
   */
  Term.Slope slope(Candidate at, Candidate aimedBy, double frequency, PlantSample plant) {
    load(aimedBy);
    close(frequency, plant);
    singularValue.withVectors(closed, left, right);
    if (at != aimedBy) {
      load(at);
      close(frequency, plant);
    }
    ZMatrixRMaj adjoint = CommonOps_ZDRM.transposeConjugate(left, null);
    double[] row = leftFactor(frequency, plant, adjoint).data;
    double[] column = rightFactor(plant, right).data;
    int width = order + d.numCols;
    double[] gradient = new double[(order + d.numRows) * width];
    for (int i = 0; i < order + d.numRows; i++) {
      for (int j = 0; j < width; j++) {
        gradient[i * width + j] = row[2 * i] * column[2 * j] - row[2 * i + 1] * column[2 * j + 1];
      }
    }
    return new Term.Slope(product(adjoint, product(closed, right)).getReal(0, 0), gradient, 0);
  }

  /** Adds Re(Jᴴ J) for the derivative J of T with respect to the packed controller. */
  void addSensitivity(double frequency, PlantSample plant, double[][] sum) {
    close(frequency, plant);
    ZMatrixRMaj l = leftFactor(frequency, plant, CommonOps_ZDRM.identity(closed.numRows));
    ZMatrixRMaj r = rightFactor(plant, CommonOps_ZDRM.identity(closed.numCols));
    ZMatrixRMaj rows = product(CommonOps_ZDRM.transposeConjugate(l, null), l);
    ZMatrixRMaj columns = product(r, CommonOps_ZDRM.transposeConjugate(r, null));
    if (!Double.isFinite(
        LargestSingularValue.squaredNorm(rows) * LargestSingularValue.squaredNorm(columns))) {
      return;
    }
    int width = columns.numRows;
    for (int p = 0; p < sum.length; p++) {
      for (int i = 0; i < rows.numRows; i++) {
        double re = rows.getReal(p / width, i);
        double im = rows.getImag(p / width, i);
        int from = 2 * (p % width) * width;
        for (int j = 0; j < width; j++) {
          sum[p][i * width + j] +=
              re * columns.data[from + 2 * j] + im * columns.data[from + 2 * j + 1];
        }
      }
    }
  }

  /** The given rows times the map from the controller's state rates and outputs to z. */
  private ZMatrixRMaj leftFactor(double frequency, PlantSample plant, ZMatrixRMaj rows) {
    ZMatrixRMaj viaOutputs = dividedOnRight(product(rows, plant.p12()), returnDifference(plant));
    ZMatrixRMaj both = new ZMatrixRMaj(rows.numRows, order + d.numRows);
    if (order > 0 && Double.isFinite(frequency)) {
      insert(dividedOnRight(product(viaOutputs, c), pencilAt(frequency)), both, 0, 0);
    }
    return insert(viaOutputs, both, 0, order);
  }

  /** The map from w to the controller's states and inputs, times the given columns. */
  private ZMatrixRMaj rightFactor(PlantSample plant, ZMatrixRMaj columns) {
    ZMatrixRMaj measured = product(plant.p21(), columns);
    ComplexKernels.multiplyAdd(1, plant.p22(), product(effort, columns), measured);
    ZMatrixRMaj both = new ZMatrixRMaj(order + d.numCols, columns.numCols);
    return insert(measured, insert(product(states, measured), both, 0, 0), order, 0);
  }

  private static ZMatrixRMaj product(ZMatrixRMaj x, ZMatrixRMaj y) {
    ZMatrixRMaj result = new ZMatrixRMaj(x.numRows, y.numCols);
    ComplexKernels.multiplyAdd(1, x, y, result);
    return result;
  }

  private static ZMatrixRMaj dividedOnRight(ZMatrixRMaj x, ZMatrixRMaj square) {
    ZMatrixRMaj solution = CommonOps_ZDRM.transpose(x, null);
    ComplexKernels.solveInPlace(CommonOps_ZDRM.transpose(square, null), solution);
    return CommonOps_ZDRM.transpose(solution, null);
  }

  private static ZMatrixRMaj insert(ZMatrixRMaj part, ZMatrixRMaj whole, int top, int left) {
    for (int i = 0; i < part.numRows; i++) {
      System.arraycopy(
          part.data,
          2 * i * part.numCols,
          whole.data,
          2 * ((top + i) * whole.numCols + left),
          2 * part.numCols);
    }
    return whole;
  }
}
