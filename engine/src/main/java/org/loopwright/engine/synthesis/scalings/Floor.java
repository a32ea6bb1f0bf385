package org.loopwright.engine.synthesis.scalings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * The certified lower bound of a run: no controller of any order has a lower γ that one quadratic
 * Lyapunov function and constant scalings can prove. Each relaxation that is solved here adds
 * {@link Cut cuts} to the proof.
 */
final class Floor {
  /**
   * A reward on the size of the scalings makes the cuts grow towards zero and infinity, where
   * rounding would otherwise decide. It also costs that much of the bound.
   */
  private static final double[] REWARDS = {1e-6, 1e-4, 1e-2};

  /** Eigenvalues of a multiplier below these shares of the largest are taken for noise, in turn. */
  private static final double[] NOISE = {1e-6, 1e-8, 1e-10, 1e-4};

  /** A cut that comes this close to its program's value is good enough. */
  private static final double CLOSE = 1e-4;

  private static final double TOLERANCE = 1e-9;
  private static final double GROWTH_PRICE = 1e-8;

  private final GeneralizedPlant plant;
  private final Channels channels;
  private final List<Cut> cuts = new ArrayList<>();
  private double bound;

  Floor(GeneralizedPlant plant, Channels channels) {
    this.plant = plant;
    this.channels = channels;
  }

  /** Certifies the gain-scheduled value, from its solution. */
  void proveScheduled(ScaledPoint optimum, Budget budget) {
    for (int i = 0;
        i < REWARDS.length && !budget.isSpent() && bound < (1 - 10 * CLOSE) * optimum.gamma();
        i++) {
      solve(Inequalities.withGamma(optimum, true), REWARDS[i], budget);
      raise(optimum, budget);
    }
  }

  /** Adds a cut that is steep enough to exclude the scalings far from a point. */
  void fence(ScaledPoint point, Budget budget) {
    solve(Inequalities.withGamma(point, true), REWARDS[REWARDS.length - 1], budget);
  }

  /** Minimizes γ over a part of the scalings, and keeps what the multipliers prove. */
  LmiSolution solve(Inequalities program, Budget budget) {
    return solve(program, 1e-5, budget);
  }

  private LmiSolution solve(Inequalities program, double reward, Budget budget) {
    program.lmi.minimize(
        program
            .ratio()
            .plus(program.lyapunovSize().times(GROWTH_PRICE))
            .minus(program.scalingSize().times(reward)));
    LmiSolution solution = program.lmi.solve(budget::isSpent, TOLERANCE);
    try {
      DualSignals own = new DualSignals(plant, channels, program.own, solution);
      DualSignals dual = new DualSignals(plant.transposed(), channels, program.dual, solution);
      double whole = Math.max(own.size(), dual.size());
      if (whole > 0 && Double.isFinite(whole)) {
        Reading reading = new Reading(own, dual, whole, program, solution);
        addCuts(reading, Set.of(), Set.of(), budget);
        // Only a signal whose wΔ is exactly zero excludes a scaling that could grow without end.
        Set<Integer> ownSilent = program.unbounded(solution, false);
        Set<Integer> dualSilent = program.unbounded(solution, true);
        if (!ownSilent.isEmpty() || !dualSilent.isEmpty()) {
          addCuts(reading, ownSilent, dualSilent, budget);
        }
      }
      return solution;
    } catch (NumericalException breakdown) {
      // The program then adds nothing to the proof.
      return solution;
    }
  }

  /** The multipliers of a program, and the size of the larger. */
  private record Reading(
      DualSignals own,
      DualSignals dual,
      double whole,
      Inequalities program,
      LmiSolution solution) {}

  private void addCuts(
      Reading reading, Set<Integer> ownSilent, Set<Integer> dualSilent, Budget budget) {
    double[] s = numbers(reading.solution.value(reading.program.w));
    double[] sigma = numbers(reading.solution.value(reading.program.v));
    double value = reading.solution.number(reading.program.gamma);
    Map<Integer, Trajectories.Exact> owns = new HashMap<>();
    Map<Integer, Trajectories.Exact> duals = new HashMap<>();
    for (int i = 0; i < NOISE.length && !budget.isSpent(); i++) {
      int known = owns.size() + duals.size();
      double threshold = NOISE[i] * reading.whole;
      Trajectories.Exact own =
          owns.computeIfAbsent(
              reading.own.rank(threshold),
              rank -> reading.own.exact(rank, reading.whole, ownSilent));
      Trajectories.Exact dual =
          duals.computeIfAbsent(
              reading.dual.rank(threshold),
              rank -> reading.dual.exact(rank, reading.whole, dualSilent));
      Optional<Cut> cut =
          owns.size() + duals.size() > known ? Cut.of(own, dual, channels) : Optional.empty();
      cut.ifPresent(cuts::add);
      if (reading.solution.isUsable()
          && cut.filter(found -> found.estimate(s, sigma) >= (1 - CLOSE) * value).isPresent()) {
        return;
      }
    }
  }

  /** The entries of a scaling for the blocks that have one number. */
  double[] numbers(Matrix scaling) {
    return channels.scalars().stream()
        .map(channels::offset)
        .mapToDouble(at -> scaling.get(at, at))
        .toArray();
  }

  /** Brings the bound up to date with the cuts, looking most closely around a point. */
  void raise(ScaledPoint near, Budget budget) {
    Matrix units = near.balance();
    bound = Math.max(bound, Cover.bound(cuts, numbers(units.transposed().times(units)), budget));
  }

  /** The bound; 0 if none is certified. */
  double bound() {
    return bound;
  }
}
