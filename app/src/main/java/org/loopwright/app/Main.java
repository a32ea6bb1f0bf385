package org.loopwright.app;

import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.loopwright.app.cli.Commands;
import org.loopwright.app.window.WorkbenchApplication;

/** Starts Loopwright. It must not extend {@code Application}, or JavaFX would ask for modules. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // The charts use AWT for geometry and font metrics only.
    System.setProperty("java.awt.headless", "true");
    System.exit(
        Commands.run(
            List.of(arguments),
            WorkbenchApplication::open,
            writer(System.out),
            writer(System.err)));
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
  }
}
