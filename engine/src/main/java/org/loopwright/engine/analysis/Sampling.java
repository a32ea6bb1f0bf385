package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.MatrixExponential;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;

/** Conversions of a continuous model to a sampled one. */
public final class Sampling {
  /** The conversions by name. */
  public enum Method {
    ZOH,
    TUSTIN,
    MATCHED;

    public String title() {
      return switch (this) {
        case ZOH -> "Zero-order hold";
        case TUSTIN -> "Tustin";
        case MATCHED -> "Matched poles and zeros";
      };
    }

    /** Converts a model. Only Tustin's method uses the prewarping frequency. */
    public Model apply(Model model, double sampleTime, double prewarp) {
      return switch (this) {
        case ZOH -> zeroOrderHold(model, sampleTime);
        case TUSTIN -> tustin(model, sampleTime, prewarp);
        case MATCHED -> matched(model, sampleTime);
      };
    }
  }

  private Sampling() {}

  /**
   * Exact for an input that is held between samples, with any delay: its fraction of a sample adds
   * a state for each input (Åström and Wittenmark, Computer-Controlled Systems, section 2.3).
   */
  public static Model zeroOrderHold(Model model, double sampleTime) {
    StateSpace system = continuous(model, sampleTime).balanced();
    int n = system.order();
    int m = system.inputs();
    double whole = Math.floor(model.delay() / sampleTime + 1e-9);
    double fraction = model.delay() - whole * sampleTime;
    Matrix generator = Matrix.above(Matrix.beside(system.a(), system.b()), Matrix.zeros(m, n + m));
    Matrix full = MatrixExponential.of(generator.times(sampleTime)).rowRange(0, n);
    if (fraction <= 1e-9 * sampleTime) {
      return new Model(
          new StateSpace(
              full.columnRange(0, n),
              full.columnRange(n, n + m),
              system.c(),
              system.d(),
              sampleTime),
          whole * sampleTime,
          "");
    }
    Matrix recent =
        MatrixExponential.of(generator.times(sampleTime - fraction)).block(0, n, n, n + m);
    Matrix a =
        Matrix.above(
            Matrix.beside(full.columnRange(0, n), full.columnRange(n, n + m).minus(recent)),
            Matrix.zeros(m, n + m));
    StateSpace sampled =
        new StateSpace(
            a,
            Matrix.above(recent, Matrix.identity(m)),
            Matrix.beside(system.c(), system.d()),
            Matrix.zeros(system.outputs(), m),
            sampleTime);
    return new Model(sampled, whole * sampleTime, "");
  }

  /**
   * Tustin's bilinear method. The delay must be a whole number of samples.
   *
   * @param prewarp the frequency at which the two responses agree exactly, or 0
   */
  public static Model tustin(Model model, double sampleTime, double prewarp) {
    StateSpace system = continuous(model, sampleTime);
    if (!(prewarp >= 0 && prewarp < Math.PI / sampleTime)) {
      throw new InputException(
          "prewarp",
          "it must lie between 0 and the Nyquist frequency, "
              + (float) (Math.PI / sampleTime)
              + " rad/s");
    }
    double stretch = prewarp == 0 ? 1 : Bilinear.warp(prewarp, sampleTime) / prewarp;
    StateSpace stretched =
        new StateSpace(
            system.a().times(stretch), system.b().times(stretch), system.c(), system.d());
    return new Model(Bilinear.toSampled(stretched, sampleTime), model.delay(), "");
  }

  /**
   * Maps each pole and zero of a SISO model by z = exp(s Ts), puts all but one of the zeros at
   * infinity at z = −1, and matches the low-frequency asymptote. The delay must be a whole number
   * of samples.
   */
  public static Model matched(Model model, double sampleTime) {
    if (!continuous(model, sampleTime).isSiso()) {
      throw new InputException(
          "",
          "matching poles and zeros needs one input and one output: use a zero-order hold or"
              + " Tustin's method");
    }
    ZeroPoleGain factored = Zeros.factor(model.rational());
    int extra = Math.max(0, factored.poles().size() - factored.zeros().size() - 1);
    List<Complex> zeros = new ArrayList<>(Collections.nCopies(extra, Complex.real(-1)));
    List<Complex> poles = new ArrayList<>();
    Complex gain = Complex.real(Math.scalb(factored.gain(), -extra));
    for (Complex zero : factored.zeros()) {
      zeros.add(zero.times(sampleTime).exp());
      gain = gain.dividedBy(steadyRatio(zero, sampleTime));
    }
    for (Complex pole : factored.poles()) {
      poles.add(pole.times(sampleTime).exp());
      gain = gain.times(steadyRatio(pole, sampleTime));
    }
    return new Model(new ZeroPoleGain(zeros, poles, gain.re(), sampleTime), model.delay(), "");
  }

  /** The limit of (z − exp(root Ts))/(s − root) at low frequency. */
  private static Complex steadyRatio(Complex root, double sampleTime) {
    Complex step = root.times(sampleTime);
    return step.abs() < 1e-6
        ? Complex.ONE.plus(step.times(0.5)).times(sampleTime)
        : step.exp().minus(Complex.ONE).dividedBy(root);
  }

  private static StateSpace continuous(Model model, double sampleTime) {
    if (model.rational().isSampled()) {
      throw new InputException("Ts", "the model is sampled already");
    }
    if (!(sampleTime > 0 && Double.isFinite(sampleTime))) {
      throw new InputException("Ts", "the sample time must be positive");
    }
    return model.rational().toStateSpace();
  }
}
