package org.loopwright.plots.canvas;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleObjectProperty;

/** What the charts of a window share: a theme, and the zoom and cursor of their frequency axes. */
public final class ChartGroup {
  final ObjectProperty<Optional<Axis>> frequencyZoom = new SimpleObjectProperty<>(Optional.empty());
  final DoubleProperty frequencyCursor = new SimpleDoubleProperty(Double.NaN);
  final List<ChartView> views = new ArrayList<>();
  private final ObjectProperty<Theme> theme = new SimpleObjectProperty<>(Theme.LIGHT);

  public ObjectProperty<Theme> themeProperty() {
    return theme;
  }

  /** Returns every chart to its own ranges. */
  public void resetZoom() {
    frequencyZoom.set(Optional.empty());
    views.forEach(ChartView::resetZoom);
  }
}
