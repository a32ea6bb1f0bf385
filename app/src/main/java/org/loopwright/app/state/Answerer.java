package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Workers;

/**
 * Answers one question at a time on a thread of its own, and shows the answer as it grows. An
 * answer is only ever shown with its own question, so that none can outlive what it is about.
 *
 * @param <Q> all that an answer depends on
 */
public final class Answerer<Q, A> {
  private static final int MOST_REMEMBERED = 12;

  /** One processor is left to the charts. */
  private static final int THREADS = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);

  /** A question that follows the edits waits so long, since a drag would soon ask another. */
  private static final long REST_MILLIS = 150;

  /** Finds an answer. Once its budget is spent it returns what it knows. */
  interface Work<Q, A> {
    A answer(Q question, Budget budget, Consumer<A> progress);
  }

  /** How far a question has got. */
  public enum Phase {
    /** It is not being worked on, or there is none. */
    WAITING,
    RUNNING,
    DONE,
    /** By the user, or by the time limit. */
    STOPPED,
    FAILED
  }

  /**
   * What is known.
   *
   * @param fault why it failed, or empty
   */
  public record State<Q, A>(Optional<Q> question, Phase phase, Optional<A> answer, String fault) {}

  private final ExecutorService thread;
  private final Executor ui;
  private final Work<Q, A> work;
  private final List<State<Q, A>> remembered = new ArrayList<>();
  private final ReadOnlyObjectWrapper<State<Q, A>> state =
      new ReadOnlyObjectWrapper<>(waiting(Optional.empty()));
  private final ReadOnlyBooleanWrapper busy = new ReadOnlyBooleanWrapper();
  private @Nullable Budget current;

  Answerer(String threadName, Executor ui, Work<Q, A> work) {
    thread = Executors.newSingleThreadExecutor(Workers.daemons(threadName));
    this.ui = ui;
    this.work = work;
  }

  private State<Q, A> waiting(Optional<Q> question) {
    return new State<>(question, Phase.WAITING, Optional.empty(), "");
  }

  public ReadOnlyObjectProperty<State<Q, A>> stateProperty() {
    return state.getReadOnlyProperty();
  }

  ReadOnlyBooleanProperty busyProperty() {
    return busy.getReadOnlyProperty();
  }

  /**
   * Turns to a question, unless it is the present one. One that was answered lately is not worked
   * on again.
   *
   * @param mayWork whether there is a processor for it now
   */
  void follow(Optional<Q> question, boolean mayWork, double seconds) {
    State<Q, A> now = state.get();
    if (now.question.equals(question)
        && now.phase != (mayWork && question.isPresent() ? Phase.WAITING : Phase.RUNNING)) {
      return;
    }
    Optional<State<Q, A>> known =
        remembered.stream().filter(old -> old.question.equals(question)).findFirst();
    if (known.isEmpty() && mayWork && question.isPresent()) {
      begin(question.get(), seconds, REST_MILLIS);
    } else {
      stop();
      current = null;
      show(known.orElse(waiting(question)));
    }
  }

  /** Works on a question from the beginning. */
  void ask(Q question, double seconds) {
    begin(question, seconds, 0);
  }

  /** Drops the question with its answer. */
  void clear() {
    follow(Optional.empty(), false, 0);
  }

  /** Ends the work, and keeps what is known by then. */
  void stop() {
    if (current != null) {
      current.cancel();
    }
  }

  private void begin(Q question, double seconds, long restMillis) {
    stop();
    Budget budget = new Budget(seconds, THREADS);
    current = budget;
    show(new State<>(Optional.of(question), Phase.RUNNING, Optional.empty(), ""));
    if (!thread.isShutdown()) {
      thread.execute(() -> run(question, budget, restMillis));
    }
  }

  private void run(Q question, Budget budget, long restMillis) {
    Optional<Q> asked = Optional.of(question);
    AtomicReference<@Nullable State<Q, A>> newest = new AtomicReference<>();
    Consumer<State<Q, A>> report =
        next -> {
          if (newest.getAndSet(next) == null) {
            ui.execute(() -> take(budget, newest.getAndSet(null)));
          }
        };
    try {
      Thread.sleep(budget.isCancelled() ? 0 : restMillis);
      Optional<A> answer =
          budget.isCancelled()
              ? Optional.empty()
              : Optional.of(
                  work.answer(
                      question,
                      budget,
                      part ->
                          report.accept(new State<>(asked, Phase.RUNNING, Optional.of(part), ""))));
      report.accept(new State<>(asked, budget.isSpent() ? Phase.STOPPED : Phase.DONE, answer, ""));
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | OutOfMemoryError failure) {
      report.accept(new State<>(asked, Phase.FAILED, Optional.empty(), Faults.explain(failure)));
    }
  }

  private void take(Budget budget, @Nullable State<Q, A> next) {
    if (next == null || !budget.equals(current)) {
      return;
    }
    if (next.phase != Phase.RUNNING) {
      current = null;
    }
    if (next.phase == Phase.DONE) {
      remembered.add(0, next);
      remembered.subList(Math.min(MOST_REMEMBERED, remembered.size()), remembered.size()).clear();
    }
    show(next);
  }

  private void show(State<Q, A> next) {
    state.set(next);
    busy.set(current != null);
  }

  void close() {
    stop();
    thread.shutdownNow();
  }
}
