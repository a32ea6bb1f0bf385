package org.loopwright.engine.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Verifier;

class JobTest {
  /** Far more work than any test waits for. */
  private static Request longRequest() {
    return Request.comparison(Fixtures.twoMasses(), 3, 60);
  }

  @Test
  void aCancelledJobKeepsItsBestIterateAndUsesItsOwnThreads() throws InterruptedException {
    BlockingQueue<Design> iterates = new LinkedBlockingQueue<>();
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    try (DesignService service = new DesignService()) {
      Job job =
          service.submit(
              longRequest(),
              new JobListener() {
                @Override
                public boolean followsIterates() {
                  return true;
                }

                @Override
                public void onProgress(Progress progress) {
                  threads.add(Thread.currentThread());
                  progress
                      .best()
                      .filter(best -> best.role() == Design.Role.OPTIMIZED)
                      .ifPresent(iterates::add);
                }
              });
      Design seen = iterates.take();
      job.cancel();
      Outcome outcome = job.await();
      assertThat(outcome.stopped()).isTrue();
      assertThat(seen.value())
          .isEqualTo(
              Verifier.measure(Fixtures.twoMasses(), seen.controller(), Objective.HINF).value());
      assertThat(outcome.designs())
          .anyMatch(
              kept ->
                  kept.role() == Design.Role.OPTIMIZED
                      && kept.order() == seen.order()
                      && kept.value() <= seen.value() * (1 + 1e-6));
      assertThat(threads).doesNotContain(Thread.currentThread());
    }
  }

  @Test
  void aTimeLimitStillGivesEveryOrderAResult() {
    Outcome outcome =
        Fixtures.run(Request.comparison(Fixtures.twoMasses(), 3, 5).withTimeLimit(1e-9));
    assertThat(outcome.designs())
        .filteredOn(design -> design.role() == Design.Role.OPTIMIZED)
        .hasSize(3)
        .allMatch(design -> design.stopReason() == StopReason.TIME_LIMIT);
  }

  @Test
  void aMethodThatDoesNotApplySaysWhy() {
    assertThatThrownBy(
            () -> Fixtures.run(Request.fixedOrder(Fixtures.twoMasses(), 2).withMethod("riccati")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("full order only");
    assertThatThrownBy(() -> longRequest().withMethod("magic")).hasMessageContaining("nonsmooth");
  }
}
