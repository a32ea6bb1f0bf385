package org.loopwright.engine.service;

/**
 * Follows a job. Calls come from the job's threads, one at a time and never after the job has
 * ended. They must return quickly.
 */
public interface JobListener {
  JobListener NONE = new JobListener() {};

  /** Whether iterates should be measured and reported, which takes some processor time. */
  default boolean followsIterates() {
    return false;
  }

  /**
   * A stage has begun or, if iterates are followed, has moved on. Only the newest state is sent.
   */
  default void onProgress(Progress progress) {}

  default void onResult(Outcome.Result result) {}
}
