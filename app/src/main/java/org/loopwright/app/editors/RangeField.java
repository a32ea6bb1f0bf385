package org.loopwright.app.editors;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.Delta;

/** The range of one named parameter: {@code 0.09..0.4}, {@code ±20%}, or nothing. */
final class RangeField extends VBox {
  private static final int DIGITS = 12;
  private static final Pattern SHARE = Pattern.compile("(?:±|\\+/?-)?(.*)%");

  private final String name;
  private final TextField field = Controls.styled(new TextField(), "formula");
  private final Refill refill = new Refill();

  /** The value before the typing began, which a half-typed range may have pushed aside. */
  private double nominal;

  private boolean editing;

  RangeField(String name, Workbench workbench) {
    this.name = name;
    field.setId("range-" + name);
    field.setPromptText("1..2 or ±20%");
    field.focusedProperty().subscribe((before, now) -> workbench.document().endGesture());
    refill.onInput(
        field.textProperty(),
        text -> {
          editing = true;
          workbench.edits().setRange(name, formula -> ranged(formula, text.strip()));
          editing = false;
        });
    getChildren()
        .addAll(
            Controls.labelled("Range of " + name, field),
            Controls.fault(workbench.faults().of(Faults.rangeOf(name)), field));
  }

  private Formula ranged(Formula formula, String text) {
    Formula certain = formula.withoutRange(name).with(name, nominal);
    if (text.isEmpty()) {
      return certain;
    }
    Matcher share = SHARE.matcher(text);
    if (share.matches()) {
      double reach = Math.abs(nominal) * Numbers.parse(share.group(1), name) / 100;
      return certain.withRange(name, rounded(nominal - reach), rounded(nominal + reach));
    }
    Delta range = DeltaText.range(name, 1, text);
    return certain.withRange(name, range.low(), range.high());
  }

  private double rounded(double value) {
    return Numbers.parse(Numbers.format(value, DIGITS), name);
  }

  /** Shows a formula, unless it comes from this field's own text. */
  void show(Formula formula) {
    if (!editing) {
      nominal = formula.values().getOrDefault(name, 1.0);
      refill.quietly(() -> field.setText(formula.range(name).map(DeltaText::range).orElse("")));
    }
  }
}
