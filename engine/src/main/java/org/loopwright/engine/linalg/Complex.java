package org.loopwright.engine.linalg;

/** A complex number. */
public record Complex(double re, double im) {
  public static final Complex ZERO = new Complex(0, 0);
  public static final Complex ONE = new Complex(1, 0);

  /** Turns −0.0 into 0.0, so that equal numbers are equal records and angles do not flip. */
  public Complex {
    re += 0.0;
    im += 0.0;
  }

  public static Complex real(double value) {
    return new Complex(value, 0);
  }

  public static Complex polar(double magnitude, double angle) {
    return new Complex(magnitude * Math.cos(angle), magnitude * Math.sin(angle));
  }

  public Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  public Complex minus(Complex other) {
    return new Complex(re - other.re, im - other.im);
  }

  public Complex times(double factor) {
    return new Complex(re * factor, im * factor);
  }

  public Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  public Complex dividedBy(Complex other) {
    double size = other.abs();
    Complex product = times(new Complex(other.re / size, -other.im / size));
    return new Complex(product.re / size, product.im / size);
  }

  public Complex conjugate() {
    return new Complex(re, -im);
  }

  public Complex exp() {
    return polar(Math.exp(re), im);
  }

  public double abs() {
    double square = re * re + im * im;
    return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(re, im);
  }

  /** The angle, in (−π, π]. */
  public double arg() {
    return Math.atan2(im, re);
  }

  public boolean isFinite() {
    return Double.isFinite(re) && Double.isFinite(im);
  }
}
