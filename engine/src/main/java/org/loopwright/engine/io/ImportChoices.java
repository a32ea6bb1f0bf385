package org.loopwright.engine.io;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.loopwright.engine.analysis.Fit;
import org.loopwright.engine.io.table.Column;
import org.loopwright.engine.model.MeasuredResponse;

/**
 * The user's answers to what a MAT-file or a table leaves open. Whatever is absent is read from the
 * file, or refused with the reason if it cannot be.
 *
 * @param variable which of several things in a MAT-file, or empty
 * @param columns what each column of a table holds, or empty
 * @param outputs how many a table's channels make
 * @param order that of the model that is fitted to a response
 * @param delay likewise, in seconds
 */
public record ImportChoices(
    String variable,
    List<Column> columns,
    OptionalInt outputs,
    Optional<Character> decimal,
    OptionalInt integrators,
    int unstablePoles,
    OptionalInt order,
    OptionalDouble delay) {
  public static final ImportChoices NONE =
      new ImportChoices(
          "",
          List.of(),
          OptionalInt.empty(),
          Optional.empty(),
          OptionalInt.empty(),
          0,
          OptionalInt.empty(),
          OptionalDouble.empty());

  /** Copies the list. */
  public ImportChoices {
    columns = List.copyOf(columns);
  }

  /** The model of a response under these choices. */
  public Fit fit(MeasuredResponse data) {
    return Fit.of(
        data.assuming(integrators.orElse(data.integrators()), unstablePoles), order, delay);
  }
}
