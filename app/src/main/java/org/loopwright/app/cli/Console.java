package org.loopwright.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.loopwright.engine.linalg.NativeLibraryException;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.service.JobListener;
import org.loopwright.engine.service.Progress;
import picocli.CommandLine.Model.CommandSpec;

/** Where a command prints: results on one stream, and progress and errors on the other. */
record Console(PrintWriter out, PrintWriter err) {
  static final int SUCCESS = 0;
  static final int NO_DESIGN = 1;
  static final int BAD_INPUT = 2;

  static Console of(CommandSpec spec) {
    return new Console(spec.commandLine().getOut(), spec.commandLine().getErr());
  }

  /**
   * Runs a command on one file, and turns any failure that the next file need not share into a
   * message and a status.
   *
   * @param refusal prints whatever standard output should say of a file that was refused
   */
  int guarded(String file, ToIntFunction<Path> command, Consumer<String> refusal) {
    String message;
    int status = BAD_INPUT;
    try {
      return command.applyAsInt(Path.of(file));
    } catch (InputException fault) {
      message = fault.getMessage() + ImportOptions.remedy(fault);
    } catch (InvalidPathException fault) {
      message = String.valueOf(fault.getMessage());
    } catch (NumericalException breakdown) {
      message = "the numbers are out of range: " + breakdown.getMessage();
    } catch (NativeLibraryException fatal) {
      throw fatal;
    } catch (OutOfMemoryError full) {
      message = "there is not enough memory; give Java more, as with JAVA_TOOL_OPTIONS=-Xmx8g";
      status = NO_DESIGN;
    } catch (RuntimeException | StackOverflowError defect) {
      defect.printStackTrace(err);
      message = "Loopwright has failed on this file: " + defect;
      status = NO_DESIGN;
    }
    err.println(file + ": " + message);
    refusal.accept(message);
    return status;
  }

  /** Refuses to write over the file that is read. */
  static void requireOther(Path output, Path input) {
    try {
      if (Files.exists(output) && Files.isSameFile(output, input)) {
        throw new InputException("--output", "it is the file that is read");
      }
    } catch (IOException unreadable) {
      throw new InputException("--output", "it cannot be examined: " + unreadable.getMessage());
    }
  }

  Consumer<String> warningsOf(String file) {
    return warning -> err.println(file + ": warning: " + warning);
  }

  /** Prints the stages of a job as they begin. */
  JobListener progressOf(String file) {
    return new JobListener() {
      @Override
      public void onProgress(Progress progress) {
        err.println(file + ": " + progress.stage());
      }
    };
  }
}
