package org.loopwright.app.editors;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.ComboBox;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.controls.SliderField;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightRecipe.Channel;
import org.loopwright.plots.FrequencyUnit;

/** The sliders of the weight recipe, for one channel or for all at once. */
final class RecipeForm extends VBox {
  private static final int ALL = -1;
  private static final FrequencyGrid.Band NO_REACH = new FrequencyGrid.Band(1, 1);

  private final Workbench workbench;
  private final Refill refill = new Refill();
  private final ComboBox<Integer> channel =
      Controls.choice(
          List.of(ALL), index -> index == ALL ? "All channels" : "Channel " + (index + 1));
  private final BooleanProperty several = new SimpleBooleanProperty();
  private final ObjectProperty<Integer> slope = new SimpleObjectProperty<>(2);
  private final SliderField bandwidth;
  private final SliderField peak;
  private final SliderField integral;
  private final SliderField rollOff;
  private final SliderField scale;
  private FrequencyGrid.Band reach = NO_REACH;

  RecipeForm(Workbench workbench, ObservableValue<Scheme> scheme) {
    this.workbench = workbench;
    bandwidth =
        slider(
            "bandwidth",
            "Bandwidth",
            "Where the loop gain should cross 0 dB",
            (old, value) -> old.withBandwidth(workbench.unitProperty().get().toRadians(value)));
    peak =
        slider(
            "peak",
            "Peak of S",
            "The bound on the sensitivity that γ = 1 would guarantee",
            Channel::withPeak);
    integral =
        slider(
            "integral",
            "Integral action",
            "Where integral action ends, as a share of the bandwidth. Type 0 for none",
            Channel::withIntegral);
    rollOff =
        slider(
            "roll-off",
            "Roll-off",
            "Where the controller should roll off, as a multiple of the bandwidth",
            Channel::withRollOff);
    scale =
        slider(
            "scale",
            "Scale",
            "Brings the units of this output in line with the others",
            Channel::withScale);
    refill.onInput(slope, order -> change("", old -> old.withRollOffOrder(order)));
    refill.onInput(channel.valueProperty(), index -> fill());
    getStyleClass().add("column");
    getChildren()
        .addAll(
            Controls.shownWhen(several, Controls.labelled("Applies to", channel)),
            bandwidth,
            Controls.shownWhen(scheme.map(chosen -> chosen != Scheme.LOOP_SHAPING), peak),
            integral,
            rollOff,
            Controls.labelled(
                "Roll-off slope",
                Controls.segments(List.of(1, 2), order -> "−" + 20 * order + " dB/dec", slope)),
            Controls.shownWhen(several, scale));
    workbench.unitProperty().subscribe((before, now) -> fill());
    workbench.document().whenLoaded(() -> reach = NO_REACH);
  }

  private SliderField slider(
      String id, String name, String help, BiFunction<Channel, Double, Channel> setter) {
    return new SliderField(
        id,
        name,
        help,
        typed -> change(id, old -> setter.apply(old, typed.getAsDouble())),
        workbench.document()::endGesture);
  }

  private void change(String gesture, UnaryOperator<Channel> change) {
    workbench
        .edits()
        .setRecipe(
            gesture,
            () -> {
              WeightRecipe old = workbench.edits().recipe();
              return new WeightRecipe(
                  old.scheme(),
                  IntStream.range(0, old.channels().size())
                      .mapToObj(
                          i ->
                              channel.getValue() == ALL || channel.getValue() == i
                                  ? change.apply(old.channels().get(i))
                                  : old.channels().get(i))
                      .toList());
            });
  }

  void fill() {
    WeightRecipe recipe = workbench.edits().recipe();
    int count = recipe.channels().size();
    refill.quietly(
        () -> {
          if (channel.getItems().size() != count + 1) {
            channel.getItems().setAll(IntStream.range(ALL, count).boxed().toList());
            channel.setValue(recipe.channels().stream().distinct().count() > 1 ? 0 : ALL);
          }
          several.set(count > 1);
          Channel shown = recipe.channels().get(Math.max(0, channel.getValue()));
          FrequencyUnit unit = workbench.unitProperty().get();
          if (shown.bandwidth() < reach.low() * 1.05 || shown.bandwidth() > reach.high() / 1.05) {
            reach = new FrequencyGrid.Band(shown.bandwidth(), shown.bandwidth()).widened(20);
          }
          bandwidth.show(
              unit.fromRadians(shown.bandwidth()),
              unit.fromRadians(reach.low()),
              unit.fromRadians(reach.high()),
              unit.symbol());
          peak.show(shown.peak(), 1, 5, "");
          integral.show(shown.integral(), 0.01, 1, "× ωb");
          rollOff.show(shown.rollOff(), 1, 50, "× ωb");
          scale.show(shown.scale(), 0.01, 100, "");
          slope.set(shown.rollOffOrder());
        });
  }
}
