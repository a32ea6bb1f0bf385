package org.loopwright.engine.synthesis.nonsmooth;

import org.ejml.data.ZMatrixRMaj;
import org.loopwright.engine.model.GeneralizedPlant;

/** The four blocks of a generalized plant's response at one frequency. */
record PlantSample(ZMatrixRMaj p11, ZMatrixRMaj p12, ZMatrixRMaj p21, ZMatrixRMaj p22) {
  static PlantSample sizedFor(GeneralizedPlant plant) {
    int z = plant.errors();
    int w = plant.disturbances();
    return new PlantSample(
        new ZMatrixRMaj(z, w),
        new ZMatrixRMaj(z, plant.controls()),
        new ZMatrixRMaj(plant.measurements(), w),
        new ZMatrixRMaj(plant.measurements(), plant.controls()));
  }

  /** Takes the blocks from the whole response. */
  PlantSample fill(ZMatrixRMaj whole) {
    copy(whole, 0, 0, p11);
    copy(whole, 0, p11.numCols, p12);
    copy(whole, p11.numRows, 0, p21);
    copy(whole, p11.numRows, p11.numCols, p22);
    return this;
  }

  private static void copy(ZMatrixRMaj whole, int top, int left, ZMatrixRMaj block) {
    for (int i = 0; i < block.numRows; i++) {
      System.arraycopy(
          whole.data,
          2 * ((top + i) * whole.numCols + left),
          block.data,
          2 * i * block.numCols,
          2 * block.numCols);
    }
  }
}
