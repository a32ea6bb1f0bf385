package org.loopwright.plots.canvas;

import java.awt.BasicStroke;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Element;

/**
 * A chart as a picture that stands alone, with a key to its curves. It needs no window.
 *
 * @param chart with the ranges to show
 */
public record ChartImage(Chart chart, Theme theme, int width, int height) {
  private static final int KEY_HEIGHT = 16;

  /** Paints it with its top left corner at the origin. */
  void paint(Graphics2D g, double density) {
    Map<String, Ink> key = new LinkedHashMap<>();
    chart.series().stream()
        .filter(series -> !series.label.isEmpty())
        .forEach(series -> key.put(series.label, series.ink));
    g.setFont(AxesPainter.SMALL);
    List<Point2D> places = new ArrayList<>();
    double x = Frame.LEFT;
    int rows = key.isEmpty() ? 0 : 1;
    for (String label : key.keySet()) {
      double length = 21.0 + g.getFontMetrics().stringWidth(label);
      if (x > Frame.LEFT && x + length > width - Frame.RIGHT) {
        x = Frame.LEFT;
        rows++;
      }
      places.add(new Point2D.Double(x, rows * KEY_HEIGHT));
      x += length + 14;
    }
    Frame plain = new Frame(width, height - rows * KEY_HEIGHT - 4.0, chart.x(), chart.y());
    Frame frame = chart.equalScales() ? plain.withEqualScales() : plain;
    g.setColor(theme.background());
    g.fillRect(0, 0, width, height);
    AxesPainter.paint(g, chart.title(), chart.caption(), frame, theme);
    ReliefPainter.paint(g, chart, frame, theme, density);
    g.setFont(AxesPainter.SMALL);
    g.setStroke(new BasicStroke(2.3f));
    Iterator<Point2D> place = places.iterator();
    for (Map.Entry<String, Ink> entry : key.entrySet()) {
      Point2D at = place.next();
      double y = frame.height() + at.getY() - 8;
      g.setColor(theme.of(entry.getValue()));
      g.draw(new Line2D.Double(at.getX(), y, at.getX() + 16, y));
      g.setColor(theme.text());
      g.drawString(entry.getKey(), (float) at.getX() + 21, (float) y + 4);
    }
    g.clip(frame.area());
    SeriesPainter.paint(g, chart, frame, theme);
  }

  /** The picture with so many pixels to each of its units. */
  BufferedImage raster(int density) {
    BufferedImage image =
        new BufferedImage(width * density, height * density, BufferedImage.TYPE_INT_RGB);
    Graphics2D g = image.createGraphics();
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    g.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    g.scale(density, density);
    paint(g, density);
    g.dispose();
    return image;
  }

  /** A PNG file, at twice the resolution of a plain screen. */
  public byte[] png() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(raster(2), "png", stream);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.toByteArray();
  }

  /** An SVG file, whose text stays text. */
  public byte[] svg() {
    StringWriter text = new StringWriter();
    try {
      SVGGeneratorContext context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
      context.setComment(null);
      context.setPrecision(2);
      SVGGraphics2D g = new SVGGraphics2D(context, false);
      g.setSVGCanvasSize(new Dimension(width, height));
      paint(g, 2);
      Element root = g.getRoot();
      root.setAttribute("viewBox", "0 0 " + width + " " + height);
      g.stream(root, text, false, false);
    } catch (IOException | ParserConfigurationException failure) {
      throw new IllegalStateException(failure);
    }
    // XML cannot hold control characters, nor does the picture need its DTD, or a font that only
    // Java has.
    return text.toString()
        .replaceAll("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ufffe\\uffff]", "")
        .replaceFirst("(?s)<!DOCTYPE.*?>", "")
        .replace("font-family=\"sans-serif\"", "font-family=\"'DejaVu Sans', Verdana, sans-serif\"")
        .getBytes(StandardCharsets.UTF_8);
  }
}
