package org.loopwright.engine.problem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.Staircase;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;

/**
 * A controller that is shaped by hand: a series of factors before each input of the plant. For a
 * sampled plant the factors are stated in s and delivered by Tustin's method.
 *
 * @param base a controller that couples its channels, and so has no factors; the series follow it
 * @param loops the factors of each loop, beginning with its one gain
 */
public record Shape(Optional<StateSpace> base, List<List<Factor>> loops) {
  /** The most factors in one loop. */
  public static final int MOST_FACTORS = 400;

  /** The place of a factor: its loop, and its position in that loop's series, both from 0. */
  public record Place(int loop, int index) {}

  /** Requires proper series that fit the base. */
  public Shape {
    loops = loops.stream().map(List::copyOf).toList();
    if (loops.isEmpty() || base.map(StateSpace::outputs).orElse(loops.size()) != loops.size()) {
      throw new InputException("loops", "there must be one for each output of the controller");
    }
    for (List<Factor> series : loops) {
      if (series.isEmpty()
          || series.get(0).kind() != Factor.Kind.GAIN
          || series.stream().skip(1).anyMatch(factor -> factor.kind() == Factor.Kind.GAIN)) {
        throw new InputException("loops", "each must begin with its only gain");
      }
      if (series.size() > MOST_FACTORS) {
        throw new InputException("loops", "one may have at most " + MOST_FACTORS + " factors");
      }
      if (excess(series) < 0) {
        throw new InputException(
            "", "the controller would have more zeros than poles: remove a zero first");
      }
    }
  }

  /** The same controller in factors, or as a base if it couples its channels. */
  public static Shape of(StateSpace controller) {
    int loops = controller.outputs();
    StateSpace image = Bilinear.toContinuous(controller);
    List<StateSpace> entries =
        IntStream.range(0, loops * controller.inputs())
            .mapToObj(
                k -> image.block(k % loops, k % loops + 1, k / loops, k / loops + 1).balanced())
            .map(entry -> controller.isSiso() ? entry : Staircase.minimal(entry))
            .toList();
    boolean diagonal =
        loops == controller.inputs()
            && IntStream.range(0, entries.size())
                .allMatch(k -> isZero(entries.get(k)) == (k % loops != k / loops));
    return diagonal
        ? new Shape(
            Optional.empty(),
            IntStream.range(0, loops)
                .mapToObj(i -> Factor.allOf(entries.get(i * (loops + 1))))
                .toList())
        : new Shape(
            Optional.of(controller),
            Collections.nCopies(loops, List.of(Factor.of(Factor.Kind.GAIN, 1))));
  }

  private static boolean isZero(StateSpace entry) {
    return entry.d().norm() == 0 && entry.b().norm() * entry.c().norm() == 0;
  }

  private static int excess(List<Factor> series) {
    return series.stream().mapToInt(factor -> factor.kind().excess()).sum();
  }

  /** How many more zeros a loop can take and stay proper. */
  public int spareZeros(int loop) {
    return excess(loops.get(loop));
  }

  public List<Place> places(int loop) {
    return IntStream.range(0, loops.get(loop).size()).mapToObj(i -> new Place(loop, i)).toList();
  }

  public Factor get(Place place) {
    return loops.get(place.loop).get(place.index);
  }

  /** A factor's kind, with its number if its loop has several of them. */
  public String name(Place place) {
    Factor.Kind kind = get(place).kind();
    List<Place> alike =
        places(place.loop).stream().filter(other -> get(other).kind() == kind).toList();
    return kind.label() + (alike.size() > 1 ? " " + (alike.indexOf(place) + 1) : "");
  }

  public Shape with(Place place, Factor factor) {
    return changed(place.loop, series -> series.set(place.index, factor));
  }

  public Shape plus(int loop, List<Factor> added) {
    return changed(loop, series -> series.addAll(added));
  }

  public Shape without(Place place) {
    return changed(place.loop, series -> series.remove(place.index));
  }

  /** This shape with the gain of one loop multiplied. */
  public Shape times(int loop, double by) {
    Place gain = new Place(loop, 0);
    return with(gain, get(gain).scaled(Factor.Quantity.GAIN, by));
  }

  private Shape changed(int loop, Consumer<List<Factor>> change) {
    List<Factor> series = new ArrayList<>(loops.get(loop));
    change.accept(series);
    List<List<Factor>> all = new ArrayList<>(loops);
    all.set(loop, series);
    return new Shape(base, all);
  }

  /** The controller, for a plant with the given sample time. */
  public StateSpace controller(double sampleTime) {
    StateSpace series =
        loops.stream()
            .map(factors -> Factor.product(factors).toStateSpace())
            .reduce(StateSpace::append)
            .orElseThrow();
    StateSpace sampled = Bilinear.toSampled(series, sampleTime);
    return baseAt(sampleTime).map(first -> first.then(sampled)).orElse(sampled);
  }

  Optional<StateSpace> baseAt(double sampleTime) {
    return base.map(
        given ->
            given.sampleTime() == sampleTime
                ? given
                : Bilinear.toSampled(Bilinear.toContinuous(given), sampleTime));
  }

  /**
   * The layout in which an optimizer varies the quantities that are not locked. A base stays fixed.
   *
   * @throws InputException if the shape lacks what the weights put in every controller
   */
  public Layout layoutFor(StandardForm form) {
    return new ShapeLayout(this, form);
  }

  /** This shape with the values that an optimizer gave the parameters of its layout. */
  public Shape tunedTo(List<Parameter> parameters) {
    return new Shape(
        base,
        ShapeLayout.withValues(loops, parameters.stream().mapToDouble(Parameter::value).toArray()));
  }
}
