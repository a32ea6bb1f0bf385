package org.loopwright.engine.io.mat;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.io.mat.Value.Cells;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.io.mat.Value.Struct;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;

/**
 * Converts the {@code tf}, {@code zpk}, {@code ss} and {@code frd} objects of MATLAB and Octave.
 *
 * <p>An object's numbers lie in its own fields, in those of its parent {@code lti}, or in a data
 * object that either holds, depending on who saved it. An array of models has a data object each.
 */
final class ControlObjects {
  private static final Set<String> READABLE = Set.of("tf", "zpk", "ss", "frd");

  /** Other classes of models, with the function that converts them. */
  private static final Map<String, List<String>> CONVERTIBLE =
      Map.of(
          "ss",
              List.of(
                  "pid", "pidstd", "pid2", "pidstd2", "genss", "uss", "sparss", "mechss", "idss",
                  "idtf", "idpoly", "idproc", "idgrey"),
          "frd", List.of("idfrd", "genfrd", "ufrd"));

  private ControlObjects() {}

  static boolean isModel(String className) {
    return READABLE.contains(className) || conversion(className).isPresent();
  }

  private static Optional<String> conversion(String className) {
    return CONVERTIBLE.entrySet().stream()
        .filter(entry -> entry.getValue().contains(className))
        .map(Map.Entry::getKey)
        .findAny();
  }

  /** Adds each of the models that a value of a model class holds. */
  static void find(String name, Value value, ObjectStore store, Findings findings) {
    String className = value.description();
    Optional<String> conversion = conversion(className);
    if (conversion.isPresent()) {
      findings.add(
          new Content.Unusable(
              name,
              "it is of class "
                  + className
                  + "; convert it with "
                  + conversion.get()
                  + "(…) and save again"));
      return;
    }
    if (!(store.resolve(value) instanceof Struct objects)) {
      throw Faults.damaged("the properties of " + name + " are missing");
    }
    Allowance allowance = findings.allowance();
    for (int i = 0; i < objects.elements().size(); i++) {
      String element =
          objects.elements().size() == 1 ? name : name + "(" + objects.size().subscripts(i) + ")";
      Map<String, Value> own = objects.elements().get(i);
      Fields object =
          new Fields(
              own.get("lti") instanceof Struct parent && parent.elements().size() == 1
                  ? merged(parent.elements().get(0), own, allowance)
                  : own,
              allowance);
      Value data =
          store.resolve(
              object.values().getOrDefault(object.spelling("Data_", "Data"), Numeric.EMPTY));
      if (data instanceof Struct models && !models.elements().isEmpty()) {
        for (int k = 0; k < models.elements().size(); k++) {
          String model =
              models.elements().size() == 1
                  ? element
                  : element + "(:,:," + models.size().subscripts(k) + ")";
          Fields fields =
              new Fields(merged(object.values(), models.elements().get(k), allowance), allowance);
          findings.attempt(model, () -> convert(model, className, fields));
        }
      } else {
        findings.attempt(element, () -> convert(element, className, object));
      }
    }
  }

  private static Map<String, Value> merged(
      Map<String, Value> outer, Map<String, Value> inner, Allowance allowance) {
    allowance.compute(1000.0 * (outer.size() + inner.size()));
    allowance.borrow(64L * (outer.size() + inner.size()));
    Map<String, Value> all = new HashMap<>(outer);
    all.putAll(inner);
    return all;
  }

  private static Content convert(String name, String className, Fields fields) {
    String sampleTime = fields.spelling("Ts", "tsam");
    if (!fields.has(sampleTime)) {
      throw new InputException("", "it is empty, or was saved in a form that is not known");
    }
    Timing timing =
        Timing.of(fields.number(sampleTime), fields.text(fields.spelling("TimeUnit_", "TimeUnit")));
    Delays delays = Delays.of(fields, timing);
    return switch (className) {
      case "frd" -> new Content.Measured(name, Responses.of(fields, timing, delays));
      case "zpk" -> new Content.Linear(name, Ratios.roots(fields, timing, delays));
      case "tf" ->
          new Content.Linear(
              name,
              Ratios.polynomials(
                  fields,
                  fields.text(fields.spelling("Variable_", "Variable")).endsWith("^-1"),
                  timing,
                  delays));
      default -> new Content.Linear(name, stateSpace(fields, timing, delays));
    };
  }

  private static Model stateSpace(Fields fields, Timing timing, Delays delays) {
    Map<String, Value> matrices = new HashMap<>();
    for (String name : List.of("A", "B", "C", "D", "E")) {
      Value value =
          fields
              .values()
              .getOrDefault(fields.spelling(name, name.toLowerCase(Locale.ROOT)), Numeric.EMPTY);
      matrices.put(
          name,
          value instanceof Cells cells && cells.items().size() == 1 ? cells.items().get(0) : value);
    }
    if (delays.channel().norm() != 0) {
      throw new InputException("ioDelay", "load and save the model in a later release of MATLAB");
    }
    return Realizations.model(new Fields(matrices, fields.allowance()), timing, delays);
  }
}
