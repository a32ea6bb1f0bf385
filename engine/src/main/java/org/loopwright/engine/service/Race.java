package org.loopwright.engine.service;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Workers;

/**
 * Several methods on one task, from one start. They run one after another, each on one thread and
 * with the request's whole time limit, so their times compare on any number of processors. A method
 * that the service has not raced yet first runs briefly off the clock, or the first in line would
 * pay for loading and compiling the code that all of them share. Thread-safe.
 */
public final class Race {
  private static final double WARM_UP_SECONDS = 0.4;
  private static final long WATCH_MILLIS = 10;
  private static final long REPORT_NANOS = 100_000_000;

  /** How long a cancelled method has to hand in its best design. */
  private static final long GRACE_MILLIS = 80;

  private final Request request;
  private final List<Solver> solvers;
  private final ExecutorService executor;
  private final Consumer<Scoreboard> listener;
  private final List<Standing> standings;
  private final CompletableFuture<Scoreboard> outcome = new CompletableFuture<>();
  private Optional<Scoreboard.Line> line = Optional.empty();
  private volatile boolean cancelled;

  Race(
      Request request,
      List<String> methods,
      ExecutorService executor,
      Consumer<Scoreboard> listener) {
    if (methods.isEmpty()) {
      throw new InputException("methods", "choose at least one");
    }
    this.request = request;
    this.executor = executor;
    this.listener = listener;
    solvers = methods.stream().distinct().map(Methods::named).toList();
    standings = new ArrayList<>(solvers.stream().map(Standing::waiting).toList());
  }

  /**
   * Whether a method begins at the common start. Full-order designs and their reductions have none.
   */
  public static boolean takesStart(Solver solver) {
    return !solver.isFullOrder() && !solver.needsFullOrder();
  }

  /** The methods that cannot take part in a request of fixed order, each with its reason. */
  public static Map<String, String> objections(Request request) {
    Course course = Course.of(request);
    Map<String, String> reasons = new LinkedHashMap<>();
    Methods.all()
        .forEach(
            solver ->
                course.objection(solver).ifPresent(reason -> reasons.put(solver.name(), reason)));
    return Collections.unmodifiableMap(reasons);
  }

  /** Ends the race. Every method keeps its best so far, and those that wait do not run. */
  public void cancel() {
    cancelled = true;
  }

  /** Waits for the final state, or throws the failure. An interrupt cancels the race. */
  public Scoreboard await() {
    return Job.await(outcome, this::cancel);
  }

  /** Has an executor run an action at the end, with either the final state or the failure. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // The action's own failure is the executor's to report.
  public void whenEnded(
      Executor other, BiConsumer<@Nullable Scoreboard, @Nullable Throwable> action) {
    outcome.whenCompleteAsync(action, other);
  }

  /** Runs the race, and adds its methods to those that are warm. */
  void run(Set<String> warm) {
    try {
      runLanes(warm);
    } catch (CancellationException stopped) {
      cancelled = true;
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError failure) {
      outcome.completeExceptionally(failure);
    }
    standings.replaceAll(
        one ->
            one.phase() == Standing.Phase.ENDED
                ? one
                : one.refused("did not run: the race was stopped"));
    outcome.complete(board(""));
  }

  private void runLanes(Set<String> warm) {
    Course course = Course.of(request);
    for (int i = 0; i < solvers.size(); i++) {
      Standing waiting = standings.get(i);
      standings.set(
          i,
          course
              .objection(solvers.get(i))
              .map(reason -> waiting.refused("does not apply: " + reason))
              .orElse(waiting));
    }
    List<Integer> runners =
        IntStream.range(0, solvers.size())
            .filter(i -> standings.get(i).phase() == Standing.Phase.WAITING)
            .boxed()
            .toList();
    Optional<Placing> start =
        runners.stream().map(solvers::get).anyMatch(Race::takesStart)
            ? Optional.of(place(course))
            : Optional.empty();
    for (int i : runners) {
      Solver solver = solvers.get(i);
      if (!cancelled && warm.add(solver.name())) {
        listener.accept(board("Warming up " + solver.name()));
        watch(
            new Lane(course.stage(solver, start), Math.min(WARM_UP_SECONDS, request.timeLimit())),
            course,
            unused -> {});
      }
    }
    for (int i : runners) {
      String activity =
          "Running "
              + solvers.get(i).name()
              + ", "
              + (runners.indexOf(i) + 1)
              + " of "
              + runners.size();
      if (!cancelled) {
        watch(
            new Lane(course.stage(solvers.get(i), start), request.timeLimit()),
            course,
            standing -> {
              standings.set(i, standing);
              listener.accept(board(activity));
            });
      }
    }
  }

  private Placing place(Course course) {
    listener.accept(board("Preparing the start"));
    Budget budget = new Budget(request.timeLimit(), 1);
    Task task = course.fixed();
    Future<Map.Entry<Placing, Measurement>> search =
        executor.submit(
            () -> {
              try {
                task.forms().forEach(Solvability::require);
                Placing found =
                    request
                        .start()
                        .map(start -> Placing.of(task, start, budget))
                        .orElseGet(() -> CommonStart.of(task, course.plain(), budget));
                return Map.entry(found, task.measure(found.core()));
              } catch (NoDesignException none) {
                throw new InputException(none.place(), none.reason());
              }
            });
    Map.Entry<Placing, Measurement> placed =
        supervise(search, budget::cancel, () -> {}).orElseThrow(CancellationException::new);
    line = Optional.of(new Scoreboard.Line(placed.getKey().name(), placed.getValue()));
    return placed.getKey();
  }

  private void watch(Lane lane, Course course, Consumer<Standing> report) {
    report.accept(lane.standing());
    AtomicLong reported = new AtomicLong(System.nanoTime());
    Optional<Lane> ended =
        supervise(
            executor.submit(() -> lane.run(course.plain()), lane),
            lane::cancel,
            () -> {
              lane.enforceLimit();
              if (System.nanoTime() - reported.get() >= REPORT_NANOS) {
                reported.set(System.nanoTime());
                report.accept(lane.standing());
              }
            });
    if (ended.isEmpty()) {
      lane.abandon();
    }
    report.accept(lane.standing());
  }

  /**
   * Waits for some work. After a cancellation, work that is deep in a factorization is left behind.
   */
  private <T> Optional<T> supervise(Future<T> work, Runnable stop, Runnable meanwhile) {
    try {
      while (true) {
        boolean last = cancelled;
        if (last) {
          stop.run();
        }
        try {
          return Optional.of(work.get(last ? GRACE_MILLIS : WATCH_MILLIS, TimeUnit.MILLISECONDS));
        } catch (TimeoutException running) {
          if (last) {
            return Optional.empty();
          }
          meanwhile.run();
        }
      }
    } catch (InterruptedException closed) {
      cancelled = true;
      stop.run();
      Thread.currentThread().interrupt();
      return Optional.empty();
    } catch (ExecutionException failure) {
      throw Workers.unchecked(failure);
    } finally {
      work.cancel(true);
    }
  }

  private Scoreboard board(String activity) {
    return new Scoreboard(activity, line, standings, cancelled);
  }
}
