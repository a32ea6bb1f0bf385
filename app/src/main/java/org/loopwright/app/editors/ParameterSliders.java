package org.loopwright.app.editors;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.SliderField;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.Project;

/** A slider for each named parameter of the plant. */
final class ParameterSliders extends VBox {
  private static final double REACH = 5;

  private final Workbench workbench;
  private final Map<String, SliderField> sliders = new LinkedHashMap<>();

  /** The middle of each slider, which moves only when the value reaches an end. */
  private final Map<String, Double> middles = new HashMap<>();

  ParameterSliders(Workbench workbench) {
    this.workbench = workbench;
    getStyleClass().add("column");
    workbench.document().whenLoaded(middles::clear);
    workbench.document().whenReplaced(this::fill);
    workbench.document().projectProperty().map(Project::problem).subscribe(problem -> fill());
  }

  private void fill() {
    Formula formula = Formula.of(workbench.edits().plant().expression());
    Map<String, Double> values = formula.values();
    if (!List.copyOf(values.keySet()).equals(List.copyOf(sliders.keySet()))) {
      sliders.clear();
      for (String name : values.keySet()) {
        sliders.put(
            name,
            new SliderField(
                "parameter-" + name,
                name,
                "A parameter of the plant's expression",
                typed -> workbench.edits().setParameter(name, typed),
                workbench.document()::endGesture));
      }
      getChildren().setAll(sliders.values());
    }
    setManaged(!values.isEmpty());
    sliders.forEach(
        (name, slider) -> {
          double value = Objects.requireNonNull(values.get(name));
          double size = value == 0 ? 1 : Math.abs(value);
          double middle =
              middles.merge(
                  name,
                  size,
                  (old, now) -> Math.abs(Math.log(now / old)) < 0.97 * Math.log(REACH) ? old : now);
          formula
              .range(name)
              .ifPresentOrElse(
                  range -> slider.showWithin(value, range.low(), range.high()),
                  () -> slider.show(value, middle / REACH, middle * REACH, ""));
        });
  }
}
