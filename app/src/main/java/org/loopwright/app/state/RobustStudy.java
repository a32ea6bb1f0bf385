package org.loopwright.app.state;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.ReadOnlyStringWrapper;
import javafx.beans.value.ObservableValue;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.robust.RobustAnalysis;
import org.loopwright.engine.synthesis.robust.RobustReport;
import org.loopwright.engine.synthesis.robust.WorstCase;

/**
 * Studies the selected design on an uncertain plant: its worst case for the charts, and its
 * guarantees while their page is in view. Both wait for any other job.
 */
public final class RobustStudy {
  private static final double SEARCH_SECONDS = 20;
  private static final double ANALYSIS_SECONDS = 300;

  /** All that a worst case depends on. */
  record Search(Problem problem, StateSpace controller, List<Goal> goals) {}

  /** All that the guarantees depend on. */
  public record Question(Problem problem, StateSpace controller, Map<String, Double> rates) {}

  private final Document document;
  private final Selection selection;
  private final ObservableValue<Page> page;
  private final ObservableValue<Boolean> occupied;
  private final Answerer<Search, WorstCase> search;
  private final Answerer<Question, RobustReport> analysis;
  private final Map<String, String> rates = new HashMap<>();
  private final ReadOnlyStringWrapper rateFault = new ReadOnlyStringWrapper("");

  RobustStudy(
      Executor ui,
      Document document,
      Selection selection,
      ObservableValue<Page> page,
      ObservableValue<Boolean> occupied) {
    this.document = document;
    this.selection = selection;
    this.page = page;
    this.occupied = occupied;
    search =
        new Answerer<>(
            "loopwright-worst-case",
            ui,
            (asked, budget, progress) ->
                WorstCase.search(
                    asked.problem.members().get(0), asked.controller, asked.goals, budget));
    analysis =
        new Answerer<>(
            "loopwright-robustness",
            ui,
            (asked, budget, progress) ->
                RobustAnalysis.of(asked.problem, asked.controller, asked.rates, budget, progress));
    document.whenLoaded(rates::clear);
    Stream.of(document.projectProperty(), selection.property(), page, occupied)
        .forEach(input -> input.subscribe(value -> update()));
  }

  Answerer<Search, WorstCase> search() {
    return search;
  }

  public Answerer<Question, RobustReport> analysis() {
    return analysis;
  }

  /** The parameters of the present plant that can be given a rate. */
  public List<String> parameters() {
    Problem problem = document.project().problem();
    return problem.isUncertain()
        ? problem.family().deltas().stream().filter(Delta::isReal).map(Delta::name).toList()
        : List.of();
  }

  /** The text that says how fast a parameter can change, in its own unit per second. */
  public String rate(String name) {
    return rates.getOrDefault(name, "");
  }

  public void setRate(String name, String text) {
    rates.put(name, text);
    update();
  }

  public ReadOnlyStringProperty rateFaultProperty() {
    return rateFault.getReadOnlyProperty();
  }

  /** Begins an analysis again that was stopped. */
  public void resume() {
    analysis
        .stateProperty()
        .get()
        .question()
        .ifPresent(asked -> analysis.ask(asked, ANALYSIS_SECONDS));
  }

  private void update() {
    Project project = document.project();
    Problem problem = project.problem();
    Optional<StateSpace> controller =
        selection
            .entry()
            .filter(entry -> problem.isUncertain() && !DesignList.isRunning(entry))
            .map(entry -> entry.design().controller())
            .filter(problem::isFittedBy);
    boolean free = !occupied.getValue();
    search.follow(
        controller.map(k -> new Search(problem, k, project.settings().goals())),
        free,
        SEARCH_SECONDS);
    analysis.follow(
        controller
            .filter(unused -> page.getValue() == Page.ROBUSTNESS)
            .flatMap(k -> typedRates().map(typed -> new Question(problem, k, typed))),
        free,
        ANALYSIS_SECONDS);
  }

  private Optional<Map<String, Double>> typedRates() {
    try {
      Map<String, Double> typed =
          parameters().stream()
              .filter(name -> !rate(name).isBlank())
              .collect(
                  Collectors.toMap(
                      name -> name, name -> Numbers.parse(rate(name), "rate of " + name)));
      RobustAnalysis.require(document.project().problem(), typed);
      rateFault.set("");
      return Optional.of(typed);
    } catch (InputException fault) {
      rateFault.set(Faults.sentence(String.valueOf(fault.getMessage())));
      return Optional.empty();
    }
  }

  void close() {
    search.close();
    analysis.close();
  }
}
