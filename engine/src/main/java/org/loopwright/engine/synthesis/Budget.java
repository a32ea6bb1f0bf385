package org.loopwright.engine.synthesis;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The time and threads that a solver may use, and the flag that stops it. Thread-safe. */
public final class Budget {
  private final long started = System.nanoTime();
  private final double seconds;
  private final int threads;
  private final AtomicBoolean cancelled;
  private final @Nullable Budget trunk;

  /**
   * Starts the clock.
   *
   * @param seconds the time limit, which may be infinite
   */
  public Budget(double seconds, int threads) {
    if (!(seconds > 0) || threads < 1) {
      throw new IllegalArgumentException("a budget needs some time and at least one thread");
    }
    this.seconds = seconds;
    this.threads = threads;
    this.cancelled = new AtomicBoolean();
    this.trunk = null;
  }

  private Budget(Budget whole, double share, boolean branches) {
    seconds = share * (whole.seconds - whole.elapsedSeconds());
    threads = whole.threads;
    cancelled = branches ? new AtomicBoolean() : whole.cancelled;
    trunk = branches ? whole : whole.trunk;
  }

  /** A budget with a share of the time that is left, which is cancelled together with this one. */
  public Budget share(double share) {
    return new Budget(this, share, false);
  }

  /** A budget that ends when this one does, and that can also be cancelled alone. */
  public Budget branch() {
    return new Budget(this, 1, true);
  }

  /** No time limit, and every processor. */
  public static Budget unlimited() {
    return new Budget(Double.POSITIVE_INFINITY, Runtime.getRuntime().availableProcessors());
  }

  public int threads() {
    return threads;
  }

  public double elapsedSeconds() {
    return (System.nanoTime() - started) * 1e-9;
  }

  public void cancel() {
    cancelled.set(true);
  }

  public boolean isCancelled() {
    return cancelled.get() || (trunk != null && trunk.isCancelled());
  }

  public boolean isSpent() {
    return isCancelled() || elapsedSeconds() >= seconds;
  }

  /** The reason to give for a run that ended now, and would otherwise have given this one. */
  public StopReason reasonOr(StopReason own) {
    return isCancelled() ? StopReason.CANCELLED : isSpent() ? StopReason.TIME_LIMIT : own;
  }
}
