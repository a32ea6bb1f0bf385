package org.loopwright.engine.linalg;

import org.bytedeco.javacpp.Loader;

/**
 * OpenBLAS could not be loaded, so nothing can be computed. The message says why, and what to do.
 */
public final class NativeLibraryException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  NativeLibraryException(String explanation) {
    super(explanation);
  }

  static String explanation(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String platform = Loader.Detector.getPlatform();
    return "OpenBLAS, the library that does the linear algebra, could not be loaded: "
        + root.getMessage()
        + "\n"
        + (Lapack.class.getResource("/org/bytedeco/openblas/" + platform + "/") != null
            ? "It is unpacked into .javacpp in your home folder, which needs 130 MB and must allow"
                + " programs to run. Delete that folder and try again, or name another with the"
                + " Java option -Dorg.bytedeco.javacpp.cachedir=FOLDER, for example in"
                + " JAVA_TOOL_OPTIONS."
            : "Its files for "
                + platform
                + " are missing or damaged. Install the package for this system, or delete"
                + " app/target and build again with this Java. On Windows on ARM, use a Java for"
                + " x86-64.");
  }
}
