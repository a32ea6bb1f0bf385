package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.ImportChoices;
import org.loopwright.engine.io.PlantFile;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.table.Column;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import picocli.CommandLine.Option;

/** The options of every command that reads a file, for what a MAT-file or a table leaves open. */
final class ImportOptions {
  @Option(names = "--variable", paramLabel = "NAME", description = "Which plant of a MAT-file.")
  String variable = "";

  @Option(
      names = "--columns",
      paramLabel = "KIND",
      split = ",",
      description =
          "What each column of a table holds: hz, khz, rad/s, db, abs, deg, rad, re, im, coh or"
              + " skip.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--outputs",
      paramLabel = "N",
      description = "How many outputs a table's channels make, row by row.")
  @Nullable Integer outputs;

  @Option(names = "--decimal", paramLabel = "point|comma", description = "A table's decimal mark.")
  @Nullable Mark decimal;

  @Option(
      names = "--integrators",
      paramLabel = "N",
      description = "Those of a measured plant (default: from its slope).")
  @Nullable Integer integrators;

  @Option(
      names = "--unstable-poles",
      paramLabel = "N",
      description = "Those of a measured plant (default: 0).")
  int unstablePoles;

  @Option(
      names = "--fit-order",
      paramLabel = "N",
      description = "The order of the model that is fitted to a measured plant.")
  @Nullable Integer order;

  @Option(
      names = "--fit-delay",
      paramLabel = "SECONDS",
      description = "Its delay (default: estimated).")
  @Nullable Double delay;

  enum Mark {
    POINT,
    COMMA
  }

  ImportChoices choices() {
    return new ImportChoices(
        variable,
        columns.stream().map(Column::of).toList(),
        optional(outputs),
        Optional.ofNullable(decimal).map(mark -> mark == Mark.POINT ? '.' : ','),
        optional(integrators),
        unstablePoles,
        optional(order),
        delay == null ? OptionalDouble.empty() : OptionalDouble.of(delay));
  }

  private static OptionalInt optional(@Nullable Integer value) {
    return value == null ? OptionalInt.empty() : OptionalInt.of(value);
  }

  /** The option that answers a fault, as a sentence to add to it; empty if there is none. */
  static String remedy(InputException fault) {
    return switch (fault.place()) {
      case "columns" -> ". Name every column, as in --columns hz,db,deg";
      case "outputs" -> ". Use --outputs N, or skip in --columns";
      case "decimal" -> ". Use --decimal point or --decimal comma";
      case "variable" -> ". Choose one with --variable NAME";
      default -> "";
    };
  }

  /** The model in a file, for a command that has to warn that it drops any uncertainty. */
  Model nominalModel(Path file, Consumer<String> warn) {
    Model model = ProjectFile.readModel(file, choices());
    if (model.uncertainty().isPresent() || isUncertainProblem(file)) {
      warn.accept("the result is that of the nominal plant, and has none of its uncertainty");
    }
    return model;
  }

  /** A generalized plant's uncertainty is no part of its model. */
  private static boolean isUncertainProblem(Path file) {
    try {
      return PlantFile.open(file) instanceof PlantFile.Json json
          && ProjectFile.parse(json.text()).problem().isUncertain();
    } catch (InputException | NumericalException modelAlone) {
      return false;
    }
  }
}
