package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Optional;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

/**
 * Tunes a controller of a fixed order or structure, for any goals and any set of plants, by a
 * {@link Descent} from each of several starts. The optimum found is local, and never worse than a
 * start.
 *
 * <p>The core closes u = K y. A trial costs O(n³) for the closed-loop poles, and the subgradients
 * are those of Apkarian and Noll (2006).
 */
public final class NonsmoothSynthesis implements Solver {
  @Override
  public String name() {
    return "nonsmooth";
  }

  @Override
  public String description() {
    return "Direct optimization at a fixed order, from several starts";
  }

  @Override
  public Optional<String> objection(Task task) {
    return Criteria.objection(task);
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    return Tuning.solve(task, Descent::new, budget, listener);
  }
}
