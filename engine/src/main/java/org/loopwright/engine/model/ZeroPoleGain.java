package org.loopwright.engine.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Polynomial;

/** The system gain · Π(s − zero) / Π(s − pole), in z if it is sampled. */
public record ZeroPoleGain(List<Complex> zeros, List<Complex> poles, double gain, double sampleTime)
    implements LinearSystem {
  /** Requires finite numbers, and complex roots in conjugate pairs. */
  public ZeroPoleGain {
    zeros = checked("zeros", zeros);
    poles = checked("poles", poles);
    if (!Double.isFinite(gain)) {
      throw new InputException("gain", "it is not a finite number");
    }
    Checks.sampleTime(sampleTime);
  }

  private static List<Complex> checked(String name, List<Complex> roots) {
    for (Complex root : roots) {
      if (!root.isFinite()) {
        throw new InputException(name, "one of them is not a finite number");
      }
      if (Collections.frequency(roots, root) != Collections.frequency(roots, root.conjugate())) {
        throw new InputException(
            name,
            root.re() + (root.im() < 0 ? "" : "+") + root.im() + "j lacks its complex conjugate");
      }
    }
    return List.copyOf(roots);
  }

  @Override
  public int order() {
    return poles.size();
  }

  @Override
  public void requireProper(String name) {
    Checks.proper(name, zeros.size() - order());
  }

  public TransferFunction toTransferFunction() {
    return new TransferFunction(
        Polynomial.withRoots(zeros).times(gain), Polynomial.withRoots(poles), sampleTime);
  }

  /** A cascade of its {@link #sections()}. */
  @Override
  public StateSpace toStateSpace() {
    StateSpace cascade = StateSpace.gain(gain).withSampleTime(sampleTime);
    for (ZeroPoleGain part : sections()) {
      cascade = cascade.then(section(part.zeros, part.poles));
    }
    return cascade.balanced();
  }

  /**
   * Factors of first and second order with a gain of 1, each with the zeros nearest to its poles.
   */
  public List<ZeroPoleGain> sections() {
    requireProper("the model");
    List<Complex> freePoles = new ArrayList<>(poles);
    List<Complex> freeZeros = new ArrayList<>(zeros);
    List<ZeroPoleGain> sections = new ArrayList<>();
    // Complex zeros go first, since each pair needs a section of second order.
    freeZeros.sort(Comparator.comparing(zero -> zero.im() == 0));
    while (!freePoles.isEmpty()) {
      List<Complex> sectionZeros = new ArrayList<>();
      List<Complex> sectionPoles = new ArrayList<>();
      Complex anchor = (freeZeros.isEmpty() ? freePoles : freeZeros).get(0);
      moveNearest(anchor, root -> true, freeZeros, sectionZeros);
      long realPoles = freePoles.stream().filter(pole -> pole.im() == 0).count();
      moveNearest(
          anchor,
          pole -> pole.im() != 0 || realPoles >= sectionZeros.size(),
          freePoles,
          sectionPoles);
      if (sectionPoles.size() < sectionZeros.size()) {
        moveNearest(anchor, pole -> pole.im() == 0, freePoles, sectionPoles);
      } else if (sectionPoles.size() > sectionZeros.size()) {
        moveNearest(anchor, zero -> zero.im() == 0, freeZeros, sectionZeros);
      }
      sections.add(new ZeroPoleGain(sectionZeros, sectionPoles, 1, sampleTime));
    }
    return sections;
  }

  /** Moves the eligible root nearest to the anchor, with its conjugate, if there is one. */
  private static void moveNearest(
      Complex anchor, Predicate<Complex> eligible, List<Complex> from, List<Complex> to) {
    from.stream()
        .filter(eligible)
        .min(Comparator.comparingDouble(root -> root.minus(anchor).abs()))
        .ifPresent(
            root -> {
              for (Complex member :
                  root.im() == 0 ? List.of(root) : List.of(root, root.conjugate())) {
                from.remove(member);
                to.add(member);
              }
            });
  }

  /** Puts the poles in A as they are, so that they suffer no rounding. */
  private StateSpace section(List<Complex> sectionZeros, List<Complex> sectionPoles) {
    Polynomial numerator = Polynomial.withRoots(sectionZeros);
    double d = numerator.coefficient(sectionPoles.size());
    Polynomial rest = numerator.plus(Polynomial.withRoots(sectionPoles).times(-d));
    Complex first = sectionPoles.get(0);
    if (sectionPoles.size() == 1) {
      return new StateSpace(
          Matrix.row(first.re()),
          Matrix.row(1),
          Matrix.row(rest.coefficient(0)),
          Matrix.row(d),
          sampleTime);
    }
    Matrix a =
        Matrix.of(
            new double[][] {{first.re(), 1}, {-first.im() * first.im(), sectionPoles.get(1).re()}});
    Matrix c =
        Matrix.row(rest.coefficient(0) + first.re() * rest.coefficient(1), rest.coefficient(1));
    return new StateSpace(a, Matrix.column(0, 1), c, Matrix.row(d), sampleTime);
  }
}
