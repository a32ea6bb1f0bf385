package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BinaryOperator;
import java.util.function.ToIntBiFunction;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command has: its streams, and a way to refuse its arguments. */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  final Console console() {
    return Console.of(spec);
  }

  /**
   * Runs a command on each file in turn, whatever became of the others, and returns the worst
   * status.
   *
   * @param refusal gives the JSON line of a file that was refused, from its name and the message
   */
  final int forEach(
      List<String> files,
      boolean json,
      ToIntBiFunction<String, Path> command,
      BinaryOperator<String> refusal) {
    int status = Console.SUCCESS;
    for (String file : files) {
      status =
          Math.max(
              status,
              console()
                  .guarded(
                      file,
                      path -> command.applyAsInt(file, path),
                      message -> printIf(json, refusal.apply(file, message))));
    }
    return status;
  }

  final void printIf(boolean wanted, String line) {
    if (wanted) {
      console().out().println(line);
    }
  }

  final ParameterException usageError(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
