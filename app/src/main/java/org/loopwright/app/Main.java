package org.loopwright.app;

import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.loopwright.app.cli.Commands;
import org.loopwright.app.window.WorkbenchApplication;
import org.loopwright.engine.linalg.Lapack;

/** Starts Loopwright. It must not extend {@code Application}, or JavaFX would ask for modules. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // The charts use AWT for geometry and font metrics only.
    System.setProperty("java.awt.headless", "true");
    // OpenBLAS loads while the arguments are parsed and the window is built. Whatever needs it
    // reports a failure.
    CompletableFuture<Void> loading = CompletableFuture.runAsync(() -> Lapack.load());
    int status =
        Commands.run(
            List.of(arguments), WorkbenchApplication::open, writer(System.out), writer(System.err));
    // A process that exits inside the dynamic loader can crash.
    loading.exceptionally(failure -> null).join();
    System.exit(status);
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
  }
}
