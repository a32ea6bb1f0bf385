package org.loopwright.app.cli;

import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.reduction.Reduction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reduces the order of a model. */
@Command(
    name = "reduce",
    description = "Reduce a model, keeping its integrators, unstable poles and delay.")
final class ReduceCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A model, a problem file or a project.")
  String file = "";

  @Option(names = "--order", paramLabel = "N", required = true, description = "The states to keep.")
  int order;

  @Option(names = "--coprime", description = "Rank the states by the normalized coprime factors.")
  boolean coprime;

  @Option(
      names = "--weight",
      paramLabel = "EXPRESSION",
      description = "A stable weight in s, large where accuracy matters.")
  String weight = "";

  @Option(
      names = "--residualize",
      description = "Keep the steady-state gain instead of that at high frequency.")
  boolean residualize;

  @Option(names = "--json", description = "Print the model in the form that the commands read.")
  boolean json;

  @Mixin ImportOptions imports = new ImportOptions();

  @Override
  public Integer call() {
    if (coprime && !weight.isEmpty()) {
      throw usageError("--coprime and --weight are different methods: give one");
    }
    return console()
        .guarded(
            file,
            path -> reduce(imports.nominalModel(path, console().warningsOf(file))),
            message -> printIf(json, ResultLines.refusal(file, message)));
  }

  private int reduce(Model model) {
    StateSpace system = model.rational().toStateSpace();
    Reduction reduction =
        coprime
            ? Reduction.coprime(system, 1)
            : weight.isEmpty()
                ? Reduction.balanced(system)
                : InputException.within(
                    "--weight",
                    () ->
                        Reduction.frequencyWeighted(
                            system,
                            ExpressionParser.parse(weight, 0)
                                .finitePart()
                                .repeated(system.inputs()),
                            StateSpace.identity(system.outputs())));
    StateSpace reduced =
        reduction.toOrder(
            order, residualize ? Reduction.Cut.RESIDUALIZATION : Reduction.Cut.TRUNCATION);
    double error = Reduction.error(system, reduced);
    if (json) {
      console()
          .out()
          .println(
              ResultLines.reduced(
                  new Model(reduced, model.delay(), ""), reduction.values(), error));
    } else {
      new Table()
          .row("Hankel singular values", AnalyzeCommand.list(reduction.values()))
          .row("Largest error", Numbers.format(error, 6))
          .printTo(console().out());
      console().out().println(ModelText.matrices(reduced, 6));
    }
    return Console.SUCCESS;
  }
}
