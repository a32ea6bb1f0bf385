package org.loopwright.engine.problem;

import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;

/** A scheme and its weights by name. A scalar weight applies to every channel. */
public record Weights(Scheme scheme, Map<String, Model> models) {
  /**
   * Checks each weight by itself.
   *
   * @throws InputException placed at the weight's name
   */
  public Weights {
    models = Map.copyOf(models);
    for (String name : new TreeSet<>(models.keySet())) {
      if (!scheme.weights().contains(name)) {
        throw new InputException(
            name,
            "the " + scheme.key() + " scheme has only " + String.join(", ", scheme.weights()));
      }
    }
    for (String name : scheme.weights()) {
      Model model = models.get(name);
      if (model != null) {
        InputException.within(name, () -> checked(scheme, name, model));
      } else if (scheme.requires(name)) {
        throw new InputException(name, "the " + scheme.key() + " scheme needs this weight");
      }
    }
  }

  private static Model checked(Scheme scheme, String name, Model model) {
    model.rational().requireProper(name);
    if (model.delay() > 0) {
      throw new InputException("", name + " has a delay, which changes no gain: remove it");
    }
    double abscissa = Poles.abscissa(model.rational());
    if (abscissa > 0) {
      throw new InputException(
          "", name + " is unstable: mirror its poles into the stable region, which keeps its gain");
    }
    if (abscissa == 0 && scheme != Scheme.LOOP_SHAPING && !name.equals("W1")) {
      throw new InputException(
          "",
          name
              + " has an integrator or an undamped pole, which only W1 may have: give it some"
              + " damping");
    }
    return model;
  }

  public Optional<Model> get(String name) {
    return Optional.ofNullable(models.get(name));
  }
}
