package org.loopwright.app.cli;

import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Converts a continuous model to a sampled one. */
@Command(name = "sample", description = "Convert a continuous model to a sampled one.")
final class SampleCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A model, a problem file or a project.")
  String file = "";

  @Option(
      names = "--sample-time",
      paramLabel = "SECONDS",
      required = true,
      description = "The time between samples.")
  double sampleTime;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "zoh (the default), tustin or matched.")
  Sampling.Method method = Sampling.Method.ZOH;

  @Option(
      names = "--prewarp",
      paramLabel = "W",
      description = "Where Tustin's method is exact, in rad/s.")
  double prewarp;

  @Option(names = "--json", description = "Print the model in the form that the commands read.")
  boolean json;

  @Mixin ImportOptions imports = new ImportOptions();

  @Override
  public Integer call() {
    if (prewarp != 0 && method != Sampling.Method.TUSTIN) {
      throw usageError("--prewarp goes with --method tustin");
    }
    return console()
        .guarded(
            file,
            path -> {
              Model sampled =
                  method.apply(
                      imports.nominalModel(path, console().warningsOf(file)), sampleTime, prewarp);
              console()
                  .out()
                  .println(json ? ResultLines.model(sampled) : ModelText.expression(sampled, 12));
              return Console.SUCCESS;
            },
            message -> printIf(json, ResultLines.refusal(file, message)));
  }
}
