package org.loopwright.engine.linalg;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_full;
import org.jspecify.annotations.Nullable;

/**
 * The gate to OpenBLAS. Arrays are row-major; a symmetric one may be passed as column-major.
 *
 * <p>A native call cannot be interrupted, so each one first checks the thread's interrupt flag and
 * throws {@link CancellationException}. That makes every iteration built on this package
 * cancellable.
 */
public final class Lapack {
  static final int ROWS = 101;
  static final int COLUMNS = 102;
  static final byte YES = 'V';
  static final byte NO = 'N';

  /** Why the library could not be loaded; null if it was. */
  private static final @Nullable String FAILURE = link();

  private Lapack() {}

  private static @Nullable String link() {
    try {
      // Threaded dgetrf crashes the JVM, and the solvers bring their own threads.
      // The usual blas_set_num_threads searches the loaded libraries, and deadlocks in the dynamic
      // loader if another thread, such as that of JavaFX, loads one meanwhile.
      openblas_full.openblas_set_num_threads(1);
      return null;
    } catch (LinkageError failure) {
      return NativeLibraryException.explanation(failure);
    }
  }

  /**
   * Loads the native library, which is slow enough to be worth starting early.
   *
   * @throws NativeLibraryException if that fails
   */
  public static void load() {
    if (FAILURE != null) {
      throw new NativeLibraryException(FAILURE);
    }
  }

  /** Comes before every native call. */
  static void enter() {
    load();
    checkInterrupt();
  }

  /** Throws {@link CancellationException} if the calling thread has been interrupted. */
  public static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  /** A copy of the entries for a routine to overwrite. LAPACK may hang on entries not finite. */
  static double[] workingCopy(Matrix matrix) {
    enter();
    if (!matrix.isFinite()) {
      throw new NumericalException("a number overflowed during the computation");
    }
    return matrix.data().clone();
  }

  static void check(int status, String computation) {
    if (status != 0) {
      throw new NumericalException(computation + " failed (LAPACK status " + status + ")");
    }
  }

  static Matrix multiply(Matrix a, Matrix b) {
    enter();
    int plain = openblas.CblasNoTrans;
    int inner = a.columns();
    int width = b.columns();
    double[] product = new double[a.rows() * width];
    openblas.cblas_dgemm(
        ROWS, plain, plain, a.rows(), width, inner, 1, a.data(), inner, b.data(), width, 0, product,
        width);
    return Matrix.wrap(a.rows(), width, product);
  }

  static List<Complex> zip(double[] re, double[] im) {
    return IntStream.range(0, re.length).mapToObj(i -> new Complex(re[i], im[i])).toList();
  }
}
