package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;

/**
 * The function that a search minimizes: a sum over groups of the largest term in each, plus a
 * penalty on the largest excess over a limit. An instance serves one thread.
 */
final class Merit {
  /** How much a relative change in the parameters counts beside one in the closed loop. */
  private static final double PARAMETER_WEIGHT = 0.03;

  private static final int MOST_CUTS = 4;
  private static final int MOST_SCREENED = 10;
  private static final int MOST_HITS = 48;

  /** A term in its group. */
  record Part(Term term, int group, Gauge gauge) {}

  /** A site of a part, with the gauged value there. */
  record Hit(Part part, Site site, double value) {}

  /**
   * What is known of the merit of a controller.
   *
   * @param value the merit; after an early rejection a lower bound, and infinite if it is unstable
   * @param penalty the part of the merit that is due to limits
   * @param hits the highest first; after an early rejection just those that caused it
   */
  record Point(Candidate candidate, double value, double penalty, List<Hit> hits) {}

  final Parametrization parametrization;
  private final List<Part> parts;
  private final List<LoopDynamics> mustBeStable;
  private final Predicate<Candidate> countHolds;
  private final int groups;

  /** The size against which changes are judged, if the merit's zero means nothing; otherwise 0. */
  private final double unit;

  /** The group that counts only above zero, or −1. */
  private final int penalized;

  Merit(
      Parametrization parametrization,
      List<Part> costs,
      List<Part> penalties,
      List<LoopDynamics> mustBeStable,
      Predicate<Candidate> countHolds,
      double unit) {
    this.countHolds = countHolds;
    this.unit = unit;
    this.parametrization = parametrization;
    this.mustBeStable = mustBeStable;
    int next = costs.stream().mapToInt(Part::group).max().orElse(-1) + 1;
    penalized = penalties.isEmpty() ? -1 : next;
    groups = Math.max(next, penalized + 1);
    parts =
        Stream.concat(
                penalties.stream().map(part -> new Part(part.term, next, part.gauge)),
                costs.stream())
            .toList();
  }

  Point evaluate(double[] variables) {
    return evaluate(variables, Double.POSITIVE_INFINITY, List.of());
  }

  /**
   * Evaluates a trial, and gives up as soon as the known peaks put it above the ceiling (Hol 2006,
   * appendix D). Only a trial that passes costs an eigenvalue computation.
   */
  Point evaluate(double[] variables, double ceiling, List<Hit> known) {
    Candidate candidate = parametrization.candidate(variables);
    Hit[] highest = new Hit[groups];
    int[] counts = new int[groups];
    for (Hit hit : known) {
      if (++counts[hit.part.group] > MOST_SCREENED) {
        continue;
      }
      double bound =
          hit.part.gauge.value().applyAsDouble(hit.part.term.screen(candidate, hit.site));
      if (highest[hit.part.group] == null
          ? !Double.isNaN(bound)
          : bound > highest[hit.part.group].value) {
        highest[hit.part.group] = new Hit(hit.part, hit.site, bound);
      }
    }
    Point screened =
        point(
            candidate,
            Arrays.stream(highest)
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(ArrayList::new)));
    if (screened.value > ceiling) {
      return screened;
    }
    try {
      List<Hit> hits = new ArrayList<>();
      for (LoopDynamics plant : mustBeStable) {
        if (!candidate.around(plant).isStable()) {
          return unstable(candidate);
        }
      }
      for (Part part : parts) {
        for (Site site : part.term.read(candidate)) {
          hits.add(new Hit(part, site, part.gauge.value().applyAsDouble(site.value())));
        }
      }
      Point point = point(candidate, hits);
      // A Nyquist count on data is dear, and of no use for a trial that has failed anyway.
      return Double.isNaN(point.value) || (point.value <= ceiling && !countHolds.test(candidate))
          ? unstable(candidate)
          : point;
    } catch (NumericalException illPosed) {
      return unstable(candidate);
    }
  }

  private static Point unstable(Candidate candidate) {
    return new Point(candidate, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, List.of());
  }

  private Point point(Candidate candidate, List<Hit> hits) {
    hits.sort(Comparator.comparingDouble(hit -> -hit.value));
    int[] counts = new int[groups];
    hits.removeIf(hit -> ++counts[hit.part.group] > MOST_HITS);
    double[] levels = levels(hits);
    double sum = 0;
    for (double level : levels) {
      sum += level;
    }
    return new Point(candidate, sum, penalized < 0 ? 0 : levels[penalized], hits);
  }

  private double[] levels(List<Hit> hits) {
    double[] levels = new double[groups];
    Arrays.setAll(levels, group -> group == penalized ? 0 : Double.NEGATIVE_INFINITY);
    for (Hit hit : hits) {
      levels[hit.part.group] = Math.max(levels[hit.part.group], hit.value);
    }
    return levels;
  }

  /**
   * The linear models of the pieces at a point, the highest first, then the floor and the bounds.
   */
  List<Piece> pieces(Point point) {
    List<Piece> pieces = new ArrayList<>();
    point.hits.forEach(
        hit ->
            pieces.add(
                piece(point, hit.part, hit.site, hit.part.term.slope(point.candidate, hit.site))));
    int size = parametrization.size();
    if (penalized >= 0) {
      pieces.add(new Piece(penalized, 0, new double[size], null));
    }
    double[] sizes = null;
    for (int k = 0; k < size; k++) {
      for (int side = -1; side <= 1; side += 2) {
        double excess =
            side
                * (point.candidate.variables[k]
                    - (side < 0 ? parametrization.lower(k) : parametrization.upper(k)));
        if (Double.isFinite(excess)) {
          sizes = sizes == null ? parametrization.sizes(point.candidate) : sizes;
          double[] gradient = new double[size];
          gradient[k] = side * scale(point) / sizes[k];
          pieces.add(new Piece(Piece.CONSTRAINT, excess * Math.abs(gradient[k]), gradient, null));
        }
      }
    }
    pieces.removeIf(piece -> !piece.isFinite());
    return pieces;
  }

  /** The size against which changes in the merit are judged. */
  double scale(Point point) {
    return unit > 0 ? unit : Math.abs(point.value);
  }

  /**
   * A gauge acts after the maximum is taken, so all pieces of a group get its tangent at the top.
   */
  private Piece piece(Point point, Part part, Site site, Term.Slope slope) {
    double top = slope.value();
    for (Hit hit : point.hits) {
      if (hit.part.group == part.group) {
        top = hit.site.value();
        break;
      }
    }
    double factor = part.gauge.slope().applyAsDouble(top);
    double value = part.gauge.value().applyAsDouble(top) + factor * (slope.value() - top);
    return new Piece(
        part.group,
        value,
        parametrization.pullBack(point.candidate, slope, factor),
        new Hit(part, site, value));
  }

  /** The same piece at another point, to which a peak has been followed. */
  @SuppressWarnings("ReferenceEquality")
  Piece follow(Piece piece, Point point) {
    Hit old = piece.hit();
    if (old == null) {
      return piece;
    }
    Site site = old.site;
    double nearest = 0.3 * site.location().abs();
    for (Hit hit : old.site.kind() == Site.Kind.MOVING ? point.hits : List.<Hit>of()) {
      double distance = hit.site.location().minus(old.site.location()).abs();
      if (hit.part == old.part && hit.site.kind() == Site.Kind.MOVING && distance <= nearest) {
        nearest = distance;
        site = hit.site;
      }
    }
    return piece(point, old.part, site, old.part.term.slope(point.candidate, site));
  }

  /** Pieces that the model around the incumbent lacked, judging by a trial that failed. */
  List<Piece> cuts(Point incumbent, Point trial) {
    if (trial.hits.isEmpty()) {
      return stabilityCuts(incumbent);
    }
    List<Piece> cuts = new ArrayList<>();
    double[] levels = levels(incumbent.hits);
    for (Hit hit : trial.hits) {
      boolean culprit =
          cuts.size() < MOST_CUTS && (cuts.isEmpty() || hit.value >= levels[hit.part.group]);
      Term.Slope slope =
          culprit ? hit.part.term.cut(incumbent.candidate, trial.candidate, hit.site) : null;
      Piece cut =
          slope == null
              ? null
              : piece(
                  incumbent,
                  hit.part,
                  new Site(
                      hit.site.location(), slope.value(), Site.Kind.FIXED, hit.site.response()),
                  slope);
      if (cut != null && cut.isFinite()) {
        cuts.add(cut);
      }
    }
    return cuts;
  }

  /** A pole that the merit hardly sees may go at most half of the way to the axis in one step. */
  private List<Piece> stabilityCuts(Point incumbent) {
    List<Piece> cuts = new ArrayList<>();
    for (LoopDynamics plant : mustBeStable) {
      Term abscissa = PoleTerm.abscissa(plant, 0);
      for (Site site : abscissa.read(incumbent.candidate)) {
        double room = -site.value();
        double allowed =
            Math.max(0, 0.5 * (1 + 4 * incumbent.candidate.around(plant).boundary() / room));
        cuts.add(
            new Piece(
                Piece.CONSTRAINT,
                -allowed * scale(incumbent),
                parametrization.pullBack(
                    incumbent.candidate,
                    abscissa.slope(incumbent.candidate, site),
                    scale(incumbent) / room),
                null));
      }
    }
    return cuts;
  }

  /** A matrix under which a step of unit length changes the closed loop by about its own size. */
  Matrix geometry(Point point) {
    double[] sizes = parametrization.sizes(point.candidate);
    Matrix loop =
        point.hits.stream()
            .map(Hit::part)
            .distinct()
            .map(part -> part.term.sensitivity(point.candidate))
            .filter(Objects::nonNull)
            .findFirst()
            .map(form -> parametrization.pullBack(point.candidate, form))
            .orElse(null);
    return Matrix.build(
        sizes.length,
        sizes.length,
        (i, j) -> {
          double own = i == j ? 1 / (sizes[i] * sizes[i]) : 0;
          return loop == null || loop.get(i, i) == 0
              ? own
              : loop.get(i, j) * (i == j ? 1 + 1e-6 : 1) + PARAMETER_WEIGHT * own;
        });
  }

  /** Whether an exact check found something that a candidate's value leaves out. */
  boolean audit(Candidate candidate) {
    return parts.stream().filter(part -> part.term.audit(candidate)).count() > 0;
  }
}
