package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Locale;
import java.util.Optional;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

/** The method of Apkarian and Noll (2006), sections 5 to 7: a {@link Simplex} from each start. */
public final class MultidirectionalSearch implements Solver {
  /** When the nonsmooth step is called for. */
  public enum Crisis {
    /** Early, with an enlarged subdifferential, so that the simplex cannot stall at a kink. */
    PREVENTION,
    /** Only once the simplex has collapsed, as a test of optimality and a way out. */
    INTERVENTION
  }

  private final Crisis crisis;

  public MultidirectionalSearch(Crisis crisis) {
    this.crisis = crisis;
  }

  @Override
  public String name() {
    return crisis == Crisis.PREVENTION ? "mds" : "mds-intervention";
  }

  @Override
  public String description() {
    return "Multidirectional search with nonsmooth steps for crisis "
        + crisis.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public Optional<String> objection(Task task) {
    return Criteria.objection(task);
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    return Tuning.solve(
        task, (merit, start) -> new Simplex(merit, start, crisis, budget), budget, listener);
  }
}
