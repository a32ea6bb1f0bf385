package org.loopwright.plots.canvas;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleObjectProperty;

/** What the charts of a window share: a theme, a cursor, and the zoom of their frequency axes. */
public final class ChartGroup {
  final ObjectProperty<Optional<Axis>> frequencyZoom = new SimpleObjectProperty<>(Optional.empty());
  final ObjectProperty<Reading> cursor = new SimpleObjectProperty<>(Reading.NONE);

  /** Whether a handle is being dragged, during which no chart changes its ranges. */
  final BooleanProperty holding = new SimpleBooleanProperty();

  final List<ChartView> views = new ArrayList<>();
  private final ObjectProperty<Theme> theme = new SimpleObjectProperty<>(Theme.LIGHT);

  private final DoubleProperty magnification = new SimpleDoubleProperty(1);

  /** The factor by which type, lines and markers are enlarged. */
  public DoubleProperty magnificationProperty() {
    return magnification;
  }

  public ObjectProperty<Theme> themeProperty() {
    return theme;
  }

  /** Returns every chart to its own ranges. */
  public void resetZoom() {
    frequencyZoom.set(Optional.empty());
    views.forEach(ChartView::resetZoom);
  }
}
