package org.loopwright.app.state;

import java.util.List;
import java.util.Optional;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import org.loopwright.engine.service.Step;
import org.loopwright.engine.synthesis.Design;

/**
 * The iterates of the last optimization, and the one that the charts show in place of its result.
 */
public final class Replay {
  /**
   * A run and a place in it.
   *
   * @param position from 0; the last stands for the design itself
   */
  public record State(Optional<Design> design, List<Step> steps, int position) {
    static final State NONE = new State(Optional.empty(), List.of(), 0);

    /** The iterate to show for a design; nothing if it is shown itself. */
    Optional<Step> stepOf(Design shown) {
      return position < steps.size() - 1 && design.equals(Optional.of(shown))
          ? Optional.of(steps.get(position))
          : Optional.empty();
    }
  }

  private final ReadOnlyObjectWrapper<State> state = new ReadOnlyObjectWrapper<>(State.NONE);
  private final ReadOnlyBooleanWrapper playing = new ReadOnlyBooleanWrapper();

  Replay() {}

  public ReadOnlyObjectProperty<State> stateProperty() {
    return state.getReadOnlyProperty();
  }

  /** Whether the window should {@link #advance} it. */
  public ReadOnlyBooleanProperty playingProperty() {
    return playing.getReadOnlyProperty();
  }

  void record(Design design, List<Step> steps) {
    playing.set(false);
    state.set(new State(Optional.of(design), steps, steps.size() - 1));
  }

  /** Hands the run over to the design that stands for its result. */
  void passTo(Design design) {
    state.set(new State(Optional.of(design), state.get().steps, state.get().position));
  }

  /** Takes up an earlier run again, at its end. */
  public void restore(State earlier) {
    state.set(earlier);
    leave();
  }

  void clear() {
    playing.set(false);
    state.set(State.NONE);
  }

  public void moveTo(int position) {
    playing.set(false);
    go(position);
  }

  /** Shows the result again. */
  void leave() {
    moveTo(Integer.MAX_VALUE);
  }

  /** Plays on from where it stands, or from the start. */
  public void play() {
    go(isAtEnd() ? 0 : state.get().position);
    playing.set(!isAtEnd());
  }

  /** Takes longer strides as it goes, since a solver makes its large moves first. */
  public void advance() {
    go(state.get().position + 1 + state.get().position / 12);
    playing.set(!isAtEnd());
  }

  private boolean isAtEnd() {
    return state.get().position >= state.get().steps.size() - 1;
  }

  private void go(int position) {
    State now = state.get();
    State next =
        new State(now.design, now.steps, Math.max(0, Math.min(now.steps.size() - 1, position)));
    if (next.position != now.position) {
      state.set(next);
    }
  }
}
