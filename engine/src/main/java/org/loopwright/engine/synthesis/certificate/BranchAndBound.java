package org.loopwright.engine.synthesis.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Workers;

/**
 * The search for the best controller in a box, with a proof of how near it is to the optimum (Hol
 * 2006, section 3.3).
 *
 * <p>The parts of the box with the lowest bounds are halved, along the parameter that strains the
 * loop most. A half inherits its parent's bound, so the lower bound never falls. The upper bound is
 * the verifier's, at the centres, at the relaxations' optimizers, and after a local descent from
 * any new best. Rounds have a fixed size, so the result does not depend on the threads.
 */
public final class BranchAndBound {
  /** The method's name in results. */
  public static final String NAME = "branch-and-bound";

  /** How many boxes a modest search takes, for estimates. */
  static final int USUAL_BOXES = 50;

  private static final int MOST_BOXES = 50_000;
  private static final int HALVED_PER_ROUND = 4;
  private static final double SECONDS_BETWEEN_REPORTS = 0.05;

  /** No range is halved while another has this many times its share of the whole box. */
  private static final double MOST_ASPECT = 4096;

  /** Nor one that is this small a share of its ends. */
  private static final double FINEST = 1e-12;

  /** A part of the box, with the parameter to halve next, or −1, and the best point tried. */
  private record Node(Certificate.Part part, int cut, Optional<Champion.Trial> trial) {
    double bound() {
      return part.lowerBound();
    }
  }

  private final Inquiry inquiry;
  private final Budget budget;
  private final Loops loops;
  private final int degree;
  private final Champion champion;

  /** By rising bound. */
  private final List<Node> open = new ArrayList<>();

  private final List<Certificate.Part> ruledOut = new ArrayList<>();
  private final List<Certificate.Moment> history = new ArrayList<>();
  private int examined;

  private BranchAndBound(Inquiry inquiry, Budget budget) {
    this.inquiry = inquiry;
    this.budget = budget;
    loops = new Loops(inquiry);
    degree = inquiry.degreeFor(new BoxedLoop(loops, inquiry.box(), BoxedLoop.Target.NONE));
    champion = new Champion(loops, inquiry.box());
  }

  /**
   * Searches until the gap is closed or the budget is spent or cancelled, and returns the best
   * bounds so far.
   *
   * @param listener is told of progress on the calling thread, at most twenty times a second
   * @throws InputException if the inquiry has an objection
   */
  public static Certificate run(Inquiry inquiry, Budget budget, Consumer<Certificate> listener) {
    Optional<String> objection = inquiry.objection();
    if (objection.isPresent()) {
      throw new InputException("", objection.get());
    }
    try (Workers workers = new Workers(budget.threads())) {
      return new BranchAndBound(inquiry, budget).search(workers, listener);
    }
  }

  private Certificate search(Workers workers, Consumer<Certificate> listener) {
    Certificate.Part whole = new Certificate.Part(inquiry.box(), 0);
    open.add(new Node(whole, 0, Optional.empty()));
    champion.offer(loops.known());
    note();
    listener.accept(state(StopReason.RUNNING));
    champion.polish(budget);
    note();
    open.clear();
    absorb(List.of(examine(whole, champion.target())));
    double reported = Double.NEGATIVE_INFINITY;
    while (!isClosed() && !budget.isSpent() && examined < MOST_BOXES && open.get(0).cut >= 0) {
      if (budget.elapsedSeconds() > reported + SECONDS_BETWEEN_REPORTS) {
        listener.accept(state(StopReason.RUNNING));
        reported = budget.elapsedSeconds();
      }
      BoxedLoop.Target target = champion.target();
      absorb(workers.map(branch(), part -> examine(part, target)));
    }
    return state(
        !isClosed()
            ? budget.reasonOr(StopReason.ITERATION_LIMIT)
            : Double.isInfinite(champion.gamma())
                ? StopReason.NOT_STABILIZED
                : StopReason.CONVERGED);
  }

  private double lowerBound() {
    return open.isEmpty() ? champion.gamma() : open.get(0).bound();
  }

  private boolean isClosed() {
    return isWithinGap(lowerBound());
  }

  private boolean isWithinGap(double bound) {
    return bound >= (1 - inquiry.gap()) * champion.gamma();
  }

  /** Takes the lowest parts out of the list, and returns their halves. */
  private List<Certificate.Part> branch() {
    List<Node> lowest =
        open.stream()
            .limit(HALVED_PER_ROUND)
            .takeWhile(node -> node.cut >= 0 && !isWithinGap(node.bound()))
            .toList();
    open.subList(0, lowest.size()).clear();
    return lowest.stream()
        .flatMap(
            node ->
                node.part.box().halves(node.cut).stream()
                    .map(half -> new Certificate.Part(half, node.bound())))
        .toList();
  }

  private Node examine(Certificate.Part part, BoxedLoop.Target target) {
    double enough = target.gamma();
    Box box = part.box();
    if (budget.isSpent()) {
      return new Node(part, cutOf(box, i -> 0), Optional.empty());
    }
    try {
      BoxedLoop loop = new BoxedLoop(loops, box, target);
      Relaxation.Bound bound =
          Instability.isProved(loop)
              ? new Relaxation.Bound(Double.POSITIVE_INFINITY, List.of())
              : inquiry.relaxation().bound(loop, degree, budget::isSpent);
      Certificate.Part bounded =
          new Certificate.Part(box, Math.max(part.lowerBound(), bound.gamma()));
      if (bounded.lowerBound() >= enough || budget.isSpent()) {
        return new Node(bounded, cutOf(box, i -> 0), Optional.empty());
      }
      List<Probe> probes = loop.usualProbes(budget::isSpent);
      return new Node(
          bounded, cutOf(box, i -> strain(loop, probes, i)), bestPoint(box, bound, probes, enough));
    } catch (NumericalException nothingLearned) {
      return new Node(part, cutOf(box, i -> 0), Optional.empty());
    }
  }

  private static double strain(BoxedLoop loop, List<Probe> probes, int index) {
    return probes.stream()
        .mapToDouble(probe -> probe.strain(loop.firstChannel(index), loop.firstChannel(index + 1)))
        .max()
        .orElse(0);
  }

  private Optional<Champion.Trial> bestPoint(
      Box box, Relaxation.Bound bound, List<Probe> probes, double enough) {
    List<double[]> points = new ArrayList<>();
    if (probes.stream().allMatch(probe -> probe.gain() < enough)) {
      points.add(box.centre());
    }
    double[] hint = bound.optimizer().stream().mapToDouble(Double::doubleValue).toArray();
    if (hint.length >= box.size() && Arrays.stream(hint).allMatch(Double::isFinite)) {
      points.add(box.at(hint));
    }
    return points.stream()
        .map(point -> Champion.Trial.at(loops, point))
        .min(Comparator.comparingDouble(Champion.Trial::gamma));
  }

  /** The parameter with the most strain, or else the widest; −1 if none can be halved. */
  private int cutOf(Box box, IntToDoubleFunction strain) {
    IntToDoubleFunction share =
        i -> {
          Box.Range range = box.ranges().get(i);
          double ends = Math.abs(range.low()) + Math.abs(range.high());
          return range.width() > FINEST * ends + Double.MIN_NORMAL
              ? range.width() / inquiry.box().ranges().get(i).width()
              : 0;
        };
    double widest = IntStream.range(0, box.size()).mapToDouble(share).max().orElseThrow();
    return IntStream.range(0, box.size())
        .filter(i -> share.applyAsDouble(i) * MOST_ASPECT > widest)
        .boxed()
        .max(
            Comparator.<Integer>comparingDouble(strain::applyAsDouble)
                .thenComparingDouble(share::applyAsDouble))
        .orElse(-1);
  }

  private void absorb(List<Node> nodes) {
    double before = champion.gamma();
    nodes.forEach(node -> node.trial.ifPresent(champion::offer));
    if (champion.gamma() < (1 - inquiry.gap() / 10) * before) {
      champion.polish(budget);
    }
    examined += nodes.size();
    open.addAll(nodes);
    open.sort(Comparator.comparingDouble(Node::bound));
    while (!open.isEmpty() && open.get(open.size() - 1).bound() >= champion.gamma()) {
      ruledOut.add(open.remove(open.size() - 1).part);
    }
    note();
  }

  private void note() {
    Certificate.Moment now =
        new Certificate.Moment(budget.elapsedSeconds(), lowerBound(), champion.gamma());
    Certificate.Moment last = history.isEmpty() ? null : history.get(history.size() - 1);
    if (last == null || last.lower() != now.lower() || last.upper() != now.upper()) {
      history.add(now);
    }
  }

  private Certificate state(StopReason reason) {
    double seconds = budget.elapsedSeconds();
    return new Certificate(
        inquiry,
        champion.design(reason, seconds),
        lowerBound() > 0 || isClosed() ? OptionalDouble.of(lowerBound()) : OptionalDouble.empty(),
        history,
        ruledOut,
        open.stream().map(Node::part).toList(),
        reason,
        examined,
        seconds);
  }
}
