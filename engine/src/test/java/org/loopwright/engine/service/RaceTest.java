package org.loopwright.engine.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Start;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Verifier;

class RaceTest {
  private final DesignService service = new DesignService();

  @AfterEach
  void close() {
    service.close();
  }

  @Test
  void methodsRunInTurnFromOneStartAndTheirValuesAreVerified() {
    Problem problem = Fixtures.twoMasses();
    List<Scoreboard> seen = new ArrayList<>();
    Scoreboard board =
        service
            .race(
                Request.fixedOrder(problem, 4),
                List.of("riccati", "mds", "nonsmooth", "glover-mcfarlane"),
                seen::add)
            .await();

    assertThat(seen)
        .allMatch(
            now ->
                now.standings().stream()
                        .filter(one -> one.phase() == Standing.Phase.RUNNING)
                        .count()
                    <= 1);
    double start = board.start().orElseThrow().measurement().value();
    for (Standing standing : board.standings().subList(1, 3)) {
      Design design = standing.design().orElseThrow();
      assertThat(standing.curve().get(0).value()).isCloseTo(start, withinPercentage(0.01));
      assertThat(standing.curve()).extracting(Standing.Point::seconds).isSorted();
      assertThat(design.value())
          .isEqualTo(Verifier.measure(problem, design.controller(), Objective.HINF).value())
          .isLessThan(start);
      assertThat(standing.iterations()).isGreaterThanOrEqualTo(standing.curve().size() - 1);
    }
    List<Standing> ranked = board.ranked();
    // Hol (2006), Example 7.20, reaches 1.80.
    assertThat(ranked.get(0).design().orElseThrow().value()).isLessThan(1.805);
    assertThat(board.aboveBest(ranked.get(0))).isZero();
    assertThat(board.aboveBest(ranked.get(1)))
        .isCloseTo(
            ranked.get(1).design().orElseThrow().value()
                    / ranked.get(0).design().orElseThrow().value()
                - 1,
            within(1e-12));
    assertThat(ranked.get(2).method()).isEqualTo("riccati");
    assertThat(ranked.get(3).ending()).startsWith("does not apply").contains("loop-shaping");
  }

  @Test
  void aStructureStartsFromItsFirstStabilizingParameters() {
    Request request =
        Request.fixedOrder(Fixtures.twoMasses(), 0)
            .withStructure(Structure.series(Block.PID, Block.LOW_PASS));
    Scoreboard board = service.race(request, List.of("nonsmooth"), now -> {}).await();
    Scoreboard.Line start = board.start().orElseThrow();
    assertThat(start.name()).contains("first stabilizing");
    assertThat(board.standings().get(0).curve().get(0).value())
        .isCloseTo(start.measurement().value(), withinPercentage(0.01));
    assertThat(Race.objections(request))
        .containsKeys("riccati", "reduction")
        .doesNotContainKey("nonsmooth");
  }

  @Test
  void stoppingKeepsTheBestSoFarAndSkipsTheRest() {
    CompletableFuture<Design> seen = new CompletableFuture<>();
    Race race =
        service.race(
            Request.fixedOrder(Fixtures.twoMasses(), 30),
            List.of("mds", "nonsmooth"),
            now -> now.standings().get(0).design().ifPresent(seen::complete));
    Design early = seen.join();
    race.cancel();
    Scoreboard board = race.await();
    Design kept = board.standings().get(0).design().orElseThrow();
    assertThat(board.stopped()).isTrue();
    assertThat(kept.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(kept.value()).isLessThanOrEqualTo(early.value());
    assertThat(board.standings().get(1).ending()).startsWith("did not run");
  }

  @Test
  void eachMethodHasTheTimeLimitToItself() {
    Problem problem = Fixtures.twoMasses();
    Start start =
        new Start("", Fixtures.system("0.5(s+0.05)(s+0.2)/(s(s/3+1)(s/20+1)(s/30+1))"), List.of());
    Scoreboard board =
        service
            .race(
                Request.fixedOrder(problem, 30).startingFrom(start).withTimeLimit(0.05),
                List.of("mds", "mds-intervention"),
                now -> {})
            .await();
    assertThat(board.stopped()).isFalse();
    assertThat(board.standings())
        .extracting(Standing::ending)
        .containsOnly(StopReason.TIME_LIMIT.description());
  }

  @Test
  void aMethodThatBreaksDownEndsItsOwnLaneAlone() {
    Solver broken =
        new Solver() {
          @Override
          public String name() {
            return "broken";
          }

          @Override
          public String description() {
            return "";
          }

          @Override
          public Optional<String> objection(Task task) {
            return Optional.empty();
          }

          @Override
          public Solution solve(Task task, Budget budget, Listener listener) {
            throw new IllegalStateException("no pivot");
          }
        };
    Lane lane =
        new Lane(
            Course.of(Request.fixedOrder(Fixtures.twoMasses(), 4)).stage(broken, Optional.empty()),
            Double.POSITIVE_INFINITY);
    lane.run(Optional.empty());
    assertThat(lane.standing().ending()).isEqualTo("broke down: no pivot");
  }
}
