package org.loopwright.plots.canvas;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.embed.swing.SwingFXUtils;
import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.image.Image;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import org.jfree.fx.FXGraphics2D;

/**
 * Shows a {@link Chart}. Axes, curves with their handles, and the cursor lie on three layers, and
 * each is repainted only when it has changed, at most once a frame.
 */
public final class ChartView extends Region {
  private static final Point2D NOWHERE = new Point2D.Double(-1, -1);

  private final ChartGroup group;
  private final Layer axes = new Layer();
  private final Layer curves = new Layer();
  private final Layer overlay = new Layer();
  private final Surface surface = new Surface();
  private final ReadOnlyObjectWrapper<Chart> chart;
  private final HandleGesture gesture;

  /** The chart whose ranges are shown, which stays while a handle is dragged. */
  private Chart ranges;

  private Optional<Axis> zoomX = Optional.empty();
  private Optional<Axis> zoomY = Optional.empty();
  private Point2D pointer = NOWHERE;

  public ChartView(ChartGroup group) {
    this.group = group;
    Axis blank = new Axis("", Axis.Kind.LINEAR, 0, 1);
    ranges = Chart.of("", blank, blank, List.of());
    chart = new ReadOnlyObjectWrapper<>(ranges);
    getChildren().add(surface);
    getStyleClass().add("chart-view");
    setMinSize(160, 110);
    setPrefSize(400, 240);
    setAccessibleRole(AccessibleRole.IMAGE_VIEW);
    setFocusTraversable(true);
    group.views.add(this);
    Stream.of(
            group.themeProperty(),
            group.magnificationProperty(),
            group.frequencyZoom,
            group.cursor,
            focusVisibleProperty())
        .forEach(input -> input.subscribe(value -> repaint()));
    group.holding.subscribe((before, now) -> show(chart.get()));
    gesture = new HandleGesture(this, group);
    ZoomGesture.install(this);
    setOnMouseMoved(event -> moveCursor(local(event)));
    setOnMouseExited(event -> moveCursor(NOWHERE));
  }

  public ReadOnlyObjectProperty<Chart> chartProperty() {
    return chart.getReadOnlyProperty();
  }

  public void show(Chart next) {
    chart.set(next);
    ranges = group.holding.get() ? ranges : next;
    setAccessibleText(next.title());
    repaint();
  }

  /** The data coordinates under the cursor, or in the middle if there is none. */
  public javafx.geometry.Point2D cursorPlace() {
    return new javafx.geometry.Point2D(
        frame().valueX(pointer().getX()), frame().valueY(pointer().getY()));
  }

  /** Where a point of the data lies in this view. */
  public javafx.geometry.Point2D pixelOf(double x, double y) {
    Point2D pixel = frame().pixel(x, y);
    return new javafx.geometry.Point2D(pixel.getX(), pixel.getY()).multiply(magnification());
  }

  /** The handle under the pointer, or the one that the keys work. */
  public Optional<Handle> activeHandle() {
    return gesture.active();
  }

  /** The chart as it is zoomed now, without handles and cursor, at a size that suits a page. */
  public ChartImage picture() {
    Frame frame = frame();
    Chart shown = chart.get();
    return new ChartImage(
        shown.relief().isPresent() ? shown : shown.withAxes(frame.x(), frame.y()),
        group.themeProperty().get(),
        (int) Math.max(640, frame.width()),
        (int) Math.max(400, frame.height()));
  }

  /** The {@link #picture()} at twice the resolution of a plain screen. */
  public Image image() {
    return SwingFXUtils.toFXImage(picture().raster(2), null);
  }

  private boolean sharesFrequency() {
    return chart.get().x().kind() == Axis.Kind.FREQUENCY;
  }

  private double magnification() {
    return group.magnificationProperty().get();
  }

  Point2D local(MouseEvent event) {
    return local(event.getX(), event.getY());
  }

  /** A point of this view in the units of its frame. */
  Point2D local(double x, double y) {
    return new Point2D.Double(x / magnification(), y / magnification());
  }

  Point2D pointer() {
    Rectangle2D area = frame().area();
    return area.contains(pointer)
        ? pointer
        : new Point2D.Double(area.getCenterX(), area.getCenterY());
  }

  Frame frame() {
    Frame frame =
        new Frame(
            getWidth() / magnification(),
            getHeight() / magnification(),
            (sharesFrequency() ? group.frequencyZoom.get() : zoomX).orElse(ranges.x()),
            zoomY.orElse(ranges.y()));
    return ranges.equalScales() ? frame.withEqualScales() : frame;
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

  /** Returns to the chart's own ranges. */
  public void resetZoom() {
    if (sharesFrequency()) {
      group.frequencyZoom.set(Optional.empty());
    }
    zoomX = Optional.empty();
    zoomY = Optional.empty();
    repaint();
  }

  void moveCursor(Point2D pixel) {
    pointer = pixel;
    group.cursor.set(
        gesture.active().isPresent() ? Reading.NONE : Reading.at(pixel, chart.get(), frame()));
    repaint();
  }

  /** Painting waits for the next layout pass, so that many changes cost one frame. */
  void repaint() {
    surface.requestLayout();
  }

  @Override
  protected void layoutChildren() {
    surface.resize(getWidth(), getHeight());
  }

  private void paint() {
    if (getWidth() < 1 || getHeight() < 1) {
      return;
    }
    Chart shown = chart.get();
    Frame frame = frame();
    Theme theme = group.themeProperty().get();
    Rectangle2D whole = new Rectangle2D.Double(0, 0, frame.width(), frame.height());
    axes.paint(
        List.of(shown.title(), shown.caption(), shown.relief(), frame, theme),
        whole,
        g -> {
          AxesPainter.paint(g, shown.title(), shown.caption(), frame, theme);
          ReliefPainter.paint(g, shown, frame, theme, magnification() * outputScale());
        });
    curves.paint(
        List.of(shown, frame, theme),
        frame.area(),
        g -> {
          SeriesPainter.paint(g, shown, frame, theme);
          shown.handles().forEach(handle -> HandlePainter.paint(g, handle, frame, theme, false));
        });
    Reading reading = group.cursor.get().showsOn(shown) ? group.cursor.get() : Reading.NONE;
    boolean placed = shown.plane() && frame.area().contains(pointer);
    overlay.canvas.setVisible(
        gesture.active().isPresent()
            || !reading.equals(Reading.NONE)
            || placed
            || isFocusVisible());
    if (overlay.canvas.isVisible()) {
      overlay.paint(
          List.of(
              shown,
              frame,
              theme,
              reading,
              pointer,
              gesture.active(),
              gesture.isDragging(),
              isFocusVisible()),
          whole,
          g -> paintOverlay(g, shown, frame, theme, reading));
    }
  }

  private double outputScale() {
    return getScene() == null || getScene().getWindow() == null
        ? 1
        : getScene().getWindow().getOutputScaleX();
  }

  private void paintOverlay(Graphics2D g, Chart shown, Frame frame, Theme theme, Reading reading) {
    Optional<Handle> active = gesture.active();
    if (isFocusVisible()) {
      g.setColor(theme.of(Ink.design(0)));
      g.setStroke(new BasicStroke(2));
      g.draw(frame.area());
    }
    active.ifPresent(handle -> HandlePainter.paint(g, handle, frame, theme, true));
    if (!reading.equals(Reading.NONE)) {
      CursorPainter.paintReading(g, shown, frame, theme, reading, frame.area().contains(pointer));
    } else if (active.isEmpty() && shown.plane() && frame.area().contains(pointer)) {
      CursorPainter.paintPlace(g, shown, frame, theme, pointer);
    }

    active.ifPresent(
        handle ->
            HandlePainter.paintHint(
                g,
                handle.label(),
                gesture.isDragging() ? "" : handle.hint(),
                gesture.anchor(handle, frame),
                frame,
                theme));
  }

  /** It is not managed, so that repainting lays out nothing else. */
  private final class Surface extends Region {
    Surface() {
      setManaged(false);
      getChildren().addAll(axes.canvas, curves.canvas, overlay.canvas);
    }

    @Override
    protected void layoutChildren() {
      paint();
    }
  }

  /** A canvas that covers just its area, which clips it at no cost, and knows what it shows. */
  private final class Layer {
    private final Canvas canvas = new Canvas();
    private List<Object> shown = List.of();

    Layer() {
      canvas.setManaged(false);
    }

    void paint(List<Object> content, Rectangle2D area, Consumer<Graphics2D> painter) {
      if (content.equals(shown)) {
        return;
      }
      shown = content;
      double scale = magnification();
      double left = Math.floor(area.getX() * scale);
      double top = Math.floor(area.getY() * scale);
      canvas.relocate(left, top);
      canvas.setWidth(Math.ceil(area.getWidth() * scale));
      canvas.setHeight(Math.ceil(area.getHeight() * scale));
      canvas.getGraphicsContext2D().clearRect(0, 0, canvas.getWidth(), canvas.getHeight());
      canvas.getGraphicsContext2D().save();
      Graphics2D g = new FXGraphics2D(canvas.getGraphicsContext2D());
      g.translate(-left, -top);
      g.scale(scale, scale);
      painter.accept(g);
      canvas.getGraphicsContext2D().restore();
    }
  }
}
