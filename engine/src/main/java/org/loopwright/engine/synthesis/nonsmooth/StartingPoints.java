package org.loopwright.engine.synthesis.nonsmooth;

import java.util.List;
import java.util.SplittableRandom;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * Random controllers at the scale of a plant. Each is drawn for a crossover somewhere among the
 * plant's poles, with entries sized by the plant's gains there, so that the units of u, y and time
 * do not matter.
 */
final class StartingPoints {
  private final StateSpace plant;
  private final Resolvent response;
  private final List<Complex> poles;
  private final Band band;

  StartingPoints(GeneralizedPlant generalized) {
    plant = generalized.p22();
    response = new Resolvent(plant.a(), plant.b(), plant.c(), plant.d());
    poles = Poles.of(plant);
    band = Band.of(poles);
  }

  /** A static gain that closes the loop in the middle of the plant's band. */
  Matrix genericGain() {
    return draw(0, band.middle(), 0.5, new SplittableRandom(0)).d();
  }

  StateSpace random(int order, SplittableRandom random) {
    return draw(order, frequency(random), Math.pow(10, random.nextDouble(-1.5, 0.5)), random);
  }

  /** The same controller with more states, which are driven but do not yet reach the output. */
  StateSpace padded(StateSpace controller, int order, SplittableRandom random) {
    StateSpace extra = draw(order - controller.order(), frequency(random), 1, random);
    return controller.plus(extra.times(0));
  }

  /** Near a pole, or anywhere in their band. */
  private double frequency(SplittableRandom random) {
    double pole =
        poles.isEmpty() || random.nextBoolean() ? 0 : poles.get(random.nextInt(poles.size())).abs();
    double centre =
        pole > 0 ? pole : band.low() * Math.pow(band.high() / band.low(), random.nextDouble());
    return centre * Math.pow(10, random.nextDouble(-0.5, 0.5));
  }

  private StateSpace draw(int order, double frequency, double level, SplittableRandom random) {
    ComplexMatrix value = response.at(Complex.polar(frequency, 1.2));
    Equilibration gains =
        Equilibration.of(
            Matrix.build(value.rows(), value.columns(), (i, j) -> value.get(i, j).abs()));
    double entry = level / Math.sqrt(value.rows() * value.columns());
    double[] rates =
        random.doubles(order, -0.5, 1).map(decades -> frequency * Math.pow(10, decades)).toArray();
    Matrix spin =
        Matrix.build(
            order,
            order,
            (i, j) ->
                j == i + 1 && i % 2 == 0
                    ? random.nextGaussian() * Math.sqrt(rates[i] * rates[j])
                    : 0);
    return new StateSpace(
        spin.minus(spin.transposed()).minus(Matrix.diagonal(rates)),
        Matrix.build(
            order,
            plant.outputs(),
            (i, j) -> rates[i] * random.nextGaussian() / gains.rows().get(j, 0)),
        Matrix.build(
            plant.inputs(),
            order,
            (i, j) -> entry * random.nextGaussian() / gains.columns().get(0, i)),
        Matrix.build(
            plant.inputs(),
            plant.outputs(),
            (i, j) ->
                entry
                    * random.nextGaussian()
                    / (gains.columns().get(0, i) * gains.rows().get(j, 0))));
  }
}
