package org.loopwright.engine.synthesis.nonsmooth;

/** A local search on a merit, taken a step at a time. */
interface Search {
  /** Begins a search. */
  @FunctionalInterface
  interface Method {
    Search start(Merit merit, double[] variables);
  }

  /** The best point so far. */
  Merit.Point point();

  boolean hasConverged();

  /** Takes a step, or finds that none is left. */
  void step();
}
