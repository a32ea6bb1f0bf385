package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;

/** The function that a {@link Descent} minimizes. An instance serves one thread. */
final class Merit {
  /** How much a relative change in the parameters counts beside one in the closed loop. */
  private static final double PARAMETER_WEIGHT = 0.03;

  private static final int SCREENED_SITES = 4;

  /**
   * What is known of the merit of a controller.
   *
   * @param value the merit; after an early rejection a lower bound, and infinite if it is unstable
   * @param sites for each term the sites that were read, or just the site that caused the rejection
   */
  record Point(Candidate candidate, double value, List<Site> sites) {}

  private final Parametrization parametrization;
  private final List<Term> terms;
  private final List<LoopDynamics> mustBeStable;

  Merit(Parametrization parametrization, List<Term> terms, List<LoopDynamics> mustBeStable) {
    this.parametrization = parametrization;
    this.terms = terms;
    this.mustBeStable = mustBeStable;
  }

  Point evaluate(double[] parameters) {
    return evaluate(parameters, Double.POSITIVE_INFINITY, List.of());
  }

  /**
   * Evaluates a trial, and gives up as soon as one known peak is above the ceiling (Hol 2006,
   * appendix D). Only a trial that passes costs an eigenvalue computation.
   */
  Point evaluate(double[] parameters, double ceiling, List<Site> known) {
    Candidate candidate = parametrization.candidate(parameters);
    Point rejected = null;
    for (Site site : known) {
      double bound = site.term().screen(candidate, site);
      if (bound > (rejected == null ? ceiling : rejected.value)) {
        rejected = new Point(candidate, bound, List.of(site));
      }
    }
    if (rejected != null) {
      return rejected;
    }
    try {
      if (mustBeStable.stream().allMatch(plant -> candidate.around(plant).isStable())) {
        List<Site> sites =
            terms.stream()
                .flatMap(term -> term.read(candidate).stream())
                .sorted(Comparator.comparingDouble(site -> -site.value()))
                .toList();
        return new Point(
            candidate, sites.isEmpty() ? Double.POSITIVE_INFINITY : sites.get(0).value(), sites);
      }
    } catch (NumericalException illPosed) {
      // As bad as unstable.
    }
    return new Point(candidate, Double.POSITIVE_INFINITY, List.of());
  }

  List<Piece> pieces(Point point) {
    return point.sites.stream()
        .map(site -> piece(point, site, site.term().slope(point.candidate, site)))
        .toList();
  }

  private Piece piece(Point point, Site site, Term.Slope slope) {
    return new Piece(
        0, slope.value(), parametrization.pullBack(point.candidate, slope.gradient()), site);
  }

  /** The same piece at another point, to which a peak has been followed. */
  Piece follow(Piece piece, Point point) {
    Site old = piece.site();
    if (old == null) {
      return piece;
    }
    Site site =
        !old.moves()
            ? old
            : point.sites.stream()
                .filter(other -> other.term() == old.term() && other.moves())
                .min(
                    Comparator.comparingDouble(
                        other -> other.location().minus(old.location()).abs()))
                .filter(
                    other ->
                        other.location().minus(old.location()).abs() <= 0.3 * old.location().abs())
                .orElse(old);
    return piece(point, site, site.term().slope(point.candidate, site));
  }

  /** Pieces that the model around the incumbent lacked, judging by a trial that failed. */
  List<Piece> cuts(Point incumbent, Point trial) {
    if (trial.sites.isEmpty()) {
      return stabilityCuts(incumbent);
    }
    List<Piece> cuts = new ArrayList<>();
    for (Site site : trial.sites.subList(0, Math.min(SCREENED_SITES, trial.sites.size()))) {
      Term.Slope slope =
          site.value() < incumbent.value && !cuts.isEmpty()
              ? null
              : site.term().cut(incumbent.candidate, trial.candidate, site);
      if (slope != null) {
        cuts.add(
            piece(
                incumbent,
                new Site(site.term(), site.location(), slope.value(), false, site.response()),
                slope));
      }
    }
    return cuts;
  }

  /** A pole that the norm hardly sees may go at most half of the way to the axis in one step. */
  private List<Piece> stabilityCuts(Point incumbent) {
    List<Piece> cuts = new ArrayList<>();
    for (LoopDynamics plant : mustBeStable) {
      LoopDynamics.Closed loop = incumbent.candidate.around(plant);
      for (Site site : new AbscissaTerm(plant).read(incumbent.candidate)) {
        double room = -site.value();
        double[] gradient =
            loop.gradient(site.location(), Complex.real(Math.abs(incumbent.value) / room));
        double allowed = Math.max(0, 0.5 * (1 + 4 * loop.boundary() / room));
        cuts.add(
            new Piece(
                Piece.CONSTRAINT,
                -allowed * Math.abs(incumbent.value),
                parametrization.pullBack(incumbent.candidate, gradient),
                null));
      }
    }
    return cuts;
  }

  /** A matrix under which a step of unit length changes the closed loop by about its own size. */
  Matrix geometry(Point point) {
    Matrix own =
        Matrix.diagonal(
            Arrays.stream(parametrization.sizes(point.candidate))
                .map(size -> 1 / (size * size))
                .toArray());
    Matrix loop = point.sites.get(0).term().sensitivity(point.candidate);
    if (loop == null) {
      return own;
    }
    Matrix pulled = parametrization.pullBack(point.candidate, loop);
    return Matrix.build(
        own.rows(),
        own.rows(),
        (i, j) -> pulled.get(i, j) * (i == j ? 1 + 1e-6 : 1) + PARAMETER_WEIGHT * own.get(i, j));
  }

  /** Whether an exact check found something that the point's value leaves out. */
  boolean audit(Point point) {
    return terms.stream().filter(term -> term.audit(point.candidate)).count() > 0;
  }
}
