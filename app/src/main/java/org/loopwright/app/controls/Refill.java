package org.loopwright.app.controls;

import java.util.function.Consumer;
import javafx.beans.value.ObservableValue;

/**
 * Tells a view's listeners apart: they act on what the user does, not on what the view fills in.
 */
public final class Refill {
  private boolean filling;

  /** Sets controls without their listeners taking it for input. */
  public void quietly(Runnable fill) {
    boolean outer = filling;
    filling = true;
    try {
      fill.run();
    } finally {
      filling = outer;
    }
  }

  /** Acts when the user changes a value. */
  public <T> void onInput(ObservableValue<T> value, Consumer<T> action) {
    value.addListener(
        (source, before, now) -> {
          if (!filling && now != null) {
            action.accept(now);
          }
        });
  }
}
