package org.loopwright.plots.canvas;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.layout.Region;
import org.jfree.fx.FXGraphics2D;

/**
 * Shows a {@link Chart}. Axes, curves and cursor lie on three layers, and each is repainted only
 * when it has changed, at most once a frame.
 */
public final class ChartView extends Region {
  private final ChartGroup group;
  private final Canvas axes = new Canvas();
  private final Canvas curves = new Canvas();
  private final Canvas overlay = new Canvas();
  private final ReadOnlyObjectWrapper<Chart> chart;
  private Optional<Axis> zoomX = Optional.empty();
  private Optional<Axis> zoomY = Optional.empty();
  private double cursorX = Double.NaN;
  private double cursorY = Double.NaN;
  private List<Object> axesShown = List.of();
  private List<Object> curvesShown = List.of();
  private boolean cursorShown;

  public ChartView(ChartGroup group) {
    this.group = group;
    Axis blank = new Axis("", Axis.Kind.LINEAR, 0, 1);
    chart = new ReadOnlyObjectWrapper<>(Chart.of("", blank, blank, List.of()));
    getChildren().addAll(axes, curves, overlay);
    getChildren().forEach(layer -> layer.setManaged(false));
    setMinSize(160, 110);
    setPrefSize(400, 240);
    setAccessibleRole(AccessibleRole.IMAGE_VIEW);
    group.views.add(this);
    group.themeProperty().subscribe(theme -> repaint());
    group.frequencyZoom.subscribe(zoom -> repaint());
    group.frequencyCursor.subscribe(frequency -> repaint());
    ZoomGesture.install(this);
    setOnMouseMoved(event -> moveCursor(event.getX(), event.getY()));
    setOnMouseExited(event -> moveCursor(Double.NaN, Double.NaN));
  }

  public ReadOnlyObjectProperty<Chart> chartProperty() {
    return chart.getReadOnlyProperty();
  }

  public void show(Chart next) {
    chart.set(next);
    setAccessibleText(next.title());
    repaint();
  }

  private boolean sharesFrequency() {
    return chart.get().x().kind() == Axis.Kind.FREQUENCY;
  }

  Frame frame() {
    Chart shown = chart.get();
    Frame frame =
        new Frame(
            getWidth(),
            getHeight(),
            (sharesFrequency() ? group.frequencyZoom.get() : zoomX).orElse(shown.x()),
            zoomY.orElse(shown.y()));
    return shown.equalScales() ? frame.withEqualScales() : frame;
  }

  /**
   * Shows other ranges. The vertical one is ignored unless the chart is a plane or it is forced.
   */
  void zoom(Axis x, Axis y, boolean vertical) {
    if (sharesFrequency()) {
      group.frequencyZoom.set(Optional.of(x));
    } else {
      zoomX = Optional.of(x);
    }
    zoomY = vertical || chart.get().plane() ? Optional.of(y) : zoomY;
    repaint();
  }

  void resetZoom() {
    if (sharesFrequency()) {
      group.frequencyZoom.set(Optional.empty());
    }
    zoomX = Optional.empty();
    zoomY = Optional.empty();
    repaint();
  }

  private void moveCursor(double pixelX, double pixelY) {
    Frame frame = frame();
    boolean inside = frame.area().contains(pixelX, pixelY);
    cursorX =
        !inside
            ? Double.NaN
            : frame.x().kind() == Axis.Kind.COUNT
                ? Math.rint(frame.valueX(pixelX))
                : frame.valueX(pixelX);
    cursorY = frame.valueY(pixelY);
    if (sharesFrequency()) {
      group.frequencyCursor.set(cursorX);
    }
    repaint();
  }

  /** Painting waits for the next layout pass, so that many changes cost one frame. */
  private void repaint() {
    requestLayout();
  }

  @Override
  protected void layoutChildren() {
    if (getWidth() < 1 || getHeight() < 1) {
      return;
    }
    Chart shown = chart.get();
    Frame frame = frame();
    Theme theme = group.themeProperty().get();
    List<Object> axesNow = List.of(shown.title(), shown.caption(), frame, theme);
    if (!axesNow.equals(axesShown)) {
      axesShown = axesNow;
      paint(
          axes,
          new Rectangle2D.Double(0, 0, getWidth(), getHeight()),
          g -> AxesPainter.paint(g, shown.title(), shown.caption(), frame, theme));
    }
    List<Object> curvesNow = List.of(shown, frame, theme);
    if (!curvesNow.equals(curvesShown)) {
      curvesShown = curvesNow;
      paint(curves, frame.area(), g -> SeriesPainter.paint(g, shown, frame, theme));
    }
    double cursor = sharesFrequency() ? group.frequencyCursor.get() : cursorX;
    if (cursorShown || !Double.isNaN(cursor)) {
      paint(
          overlay, frame.area(), g -> CursorPainter.paint(g, shown, frame, theme, cursor, cursorY));
    }
    cursorShown = !Double.isNaN(cursor);
  }

  /** A layer covers just its area, which clips it at no cost. */
  private static void paint(Canvas layer, Rectangle2D area, Consumer<Graphics2D> painter) {
    layer.relocate(area.getX(), area.getY());
    layer.setWidth(area.getWidth());
    layer.setHeight(area.getHeight());
    layer.getGraphicsContext2D().clearRect(0, 0, area.getWidth(), area.getHeight());
    layer.getGraphicsContext2D().save();
    Graphics2D g = new FXGraphics2D(layer.getGraphicsContext2D());
    g.translate(-area.getX(), -area.getY());
    painter.accept(g);
    layer.getGraphicsContext2D().restore();
  }
}
