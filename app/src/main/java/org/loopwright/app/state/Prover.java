package org.loopwright.app.state;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.ReadOnlyStringWrapper;
import javafx.beans.value.ObservableValue;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Cores;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.certificate.Box;
import org.loopwright.engine.synthesis.certificate.BranchAndBound;
import org.loopwright.engine.synthesis.certificate.Certificate;
import org.loopwright.engine.synthesis.certificate.Inquiry;
import org.loopwright.plots.ProofCharts;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Relief;

/**
 * Proves how low γ can get in a box of controller parameters. A proof is discarded with any edit of
 * the problem, the goals, the structure or the box.
 */
public final class Prover {
  private static final double MAP_SECONDS = 40;
  private static final List<Integer> MAP_POINTS = List.of(9, 21, 49);

  /** What a box is suggested from. */
  private record Basis(Assignment assignment, List<Project.Entry> designs) {}

  private final Document document;
  private final Selection selection;
  private final ObjectProperty<Page> page;
  private final ObservableValue<Boolean> occupied;
  private final Answerer<Basis, Inquiry> suggestion;
  private final Answerer<Inquiry, Certificate> proof;
  private final Answerer<Terrain, Relief> map;
  private final ReadOnlyObjectWrapper<ProofForm> form =
      new ReadOnlyObjectWrapper<>(ProofForm.USUAL);
  private final ReadOnlyStringWrapper fault = new ReadOnlyStringWrapper("");
  private final ReadOnlyObjectWrapper<Optional<Chart>> mapChart =
      new ReadOnlyObjectWrapper<>(Optional.empty());
  private Assignment assignment;

  /** Whether the box is the user's, so that no suggestion replaces it. */
  private boolean typed;

  /** Whether a proof is to begin as soon as there is a box. */
  private boolean due;

  Prover(
      Executor ui,
      Document document,
      Selection selection,
      ObjectProperty<Page> page,
      ObservableValue<Boolean> occupied) {
    this.document = document;
    this.selection = selection;
    this.page = page;
    this.occupied = occupied;
    assignment = Assignment.of(document.project());
    suggestion = new Answerer<>("loopwright-box", ui, (basis, budget, progress) -> suggest(basis));
    proof = new Answerer<>("loopwright-proof", ui, BranchAndBound::run);
    map =
        new Answerer<>(
            "loopwright-box-map",
            ui,
            (terrain, budget, progress) ->
                terrain.refine(MAP_POINTS, MAP_SECONDS, budget::isSpent, progress));
    document.whenLoaded(this::suggestAfresh);
    Stream.of(document.projectProperty(), selection.property(), page, occupied)
        .forEach(input -> input.subscribe(value -> update()));
    suggestion.stateProperty().subscribe(this::takeSuggestion);
    Stream.of(proof.stateProperty(), map.stateProperty())
        .forEach(input -> input.subscribe(value -> drawMap()));
  }

  private static Inquiry suggest(Basis basis) {
    Assignment asked = basis.assignment;
    boolean free = asked.structure().form() == Structure.Form.FREE;
    if (free && asked.order() > 0) {
      throw new InputException(
          "",
          "a proof needs a few named parameters. Under Controller, choose a static gain, a PI or a"
              + " PID, and press Design");
    }
    Task task =
        Task.of(
                asked.problem(),
                asked.goals(),
                free ? Structure.of(Structure.Form.GAIN) : asked.structure())
            .atOrder(asked.order());
    Inquiry.objection(task)
        .ifPresent(
            reason -> {
              throw new InputException("", reason);
            });
    return Inquiry.around(
        task,
        basis.designs.stream()
            .map(entry -> parametersOf(entry, task))
            .filter(values -> !values.isEmpty())
            .findFirst()
            .orElse(List.of()));
  }

  /** A design's own parameters, or else those that make its controller in a task's structure. */
  private static List<Parameter> parametersOf(Project.Entry entry, Task task) {
    Design design = entry.design();
    List<Parameter> all = task.layout().parameters();
    if (design.variant().equals(task.structure().summary())
        && !design.insight().parameters().isEmpty()) {
      return design.insight().parameters();
    }
    try {
      return entry
          .shape()
          .flatMap(shape -> SeriesValues.of(shape, task.structure().blocks()))
          .filter(values -> values.length == all.size())
          .or(
              () ->
                  Optional.of(design.controller())
                      .filter(controller -> controller.order() == task.order().orElseThrow())
                      .map(controller -> Cores.of(controller, task.form()))
                      .flatMap(task.layout()::fit))
          .map(
              values ->
                  IntStream.range(0, all.size())
                      .mapToObj(i -> all.get(i).withValue(all.get(i).clamp(values[i])))
                      .toList())
          .orElse(List.of());
    } catch (InputException | NumericalException unfit) {
      return List.of();
    }
  }

  public Answerer<Inquiry, Certificate> proof() {
    return proof;
  }

  public ReadOnlyObjectProperty<ProofForm> formProperty() {
    return form.getReadOnlyProperty();
  }

  /** Why there is no box, or why the form cannot be read; or empty. */
  public ReadOnlyStringProperty faultProperty() {
    return fault.getReadOnlyProperty();
  }

  /** The contour map with the proof's parts, if the box has two parameters. */
  public ReadOnlyObjectProperty<Optional<Chart>> mapProperty() {
    return mapChart.getReadOnlyProperty();
  }

  boolean isBusy() {
    return Stream.of(suggestion, proof, map).anyMatch(one -> one.busyProperty().get());
  }

  public void edit(UnaryOperator<ProofForm> change) {
    ProofForm next = change.apply(form.get());
    if (!next.ranges().equals(form.get().ranges())) {
      typed = true;
      proof.clear();
    }
    form.set(next);
    read();
  }

  /** Goes back to the box around the selected design. */
  public void suggestAfresh() {
    typed = false;
    due = false;
    proof.clear();
    takeSuggestion(suggestion.stateProperty().get());
  }

  /** Shows the page, and begins a proof for the box that it has. */
  public void prove() {
    page.set(Page.CERTIFICATE);
    due = true;
    takeSuggestion(suggestion.stateProperty().get());
  }

  /** Ends the proof, and keeps its bounds. */
  void stop() {
    due = false;
    proof.stop();
  }

  /** The best controller of a proof that has ended, unless it is in the table. */
  public Optional<Design> keepable() {
    Answerer.State<Inquiry, Certificate> state = proof.stateProperty().get();
    return state
        .answer()
        .filter(unused -> state.phase() != Answerer.Phase.RUNNING)
        .flatMap(Certificate::best)
        .filter(best -> selection.entryOf(best).isEmpty());
  }

  public void keepBest() {
    keepable()
        .ifPresent(
            best -> {
              document.edit(
                  "",
                  project ->
                      project.withDesigns(
                          DesignList.withPinnedResult(project.designs(), best, false)));
              selection.select(best);
            });
  }

  private void update() {
    Assignment now = Assignment.of(document.project());
    if (!now.equals(assignment)) {
      typed =
          typed
              && now.structure().equals(assignment.structure())
              && now.order() == assignment.order();
      assignment = now;
      due = false;
      proof.clear();
    }
    boolean inView = page.getValue() == Page.CERTIFICATE;
    due = due && inView;
    suggestion.follow(
        inView ? Optional.of(new Basis(now, candidates())) : Optional.empty(),
        !occupied.getValue(),
        Double.POSITIVE_INFINITY);
  }

  /** The selected design, and then others in case that one does not have the structure. */
  private List<Project.Entry> candidates() {
    return Stream.concat(
            selection.entry().stream(),
            document.project().designs().stream()
                .filter(entry -> entry.design().role() == Design.Role.OPTIMIZED)
                .sorted(Comparator.comparing(Project.Entry::outdated)))
        .filter(entry -> !DesignList.isRunning(entry))
        .filter(entry -> assignment.problem().isFittedBy(entry.design().controller()))
        .toList();
  }

  private void takeSuggestion(Answerer.State<Basis, Inquiry> state) {
    if (state.phase() == Answerer.Phase.FAILED) {
      due = false;
      typed = false;
      form.set(form.get().withRanges(List.of()));
    }
    state
        .answer()
        .map(form.get()::withBoxOf)
        .filter(
            suggested ->
                !namesOf(suggested).equals(namesOf(form.get()))
                    || (!typed && proof.stateProperty().get().question().isEmpty()))
        .ifPresent(form::set);
    Optional<Inquiry> asked = read();
    if (due && state.answer().isPresent()) {
      due = false;
      asked.ifPresent(inquiry -> proof.ask(inquiry, form.get().timeLimit()));
      asked.ifPresent(this::mapOver);
    }
  }

  private static List<String> namesOf(ProofForm form) {
    return form.ranges().stream().map(ProofForm.Range::name).toList();
  }

  /** Reads the form, shows its fault, and has the map follow it. */
  private Optional<Inquiry> read() {
    Answerer.State<Basis, Inquiry> state = suggestion.stateProperty().get();
    Optional<Inquiry> asked = Optional.empty();
    try {
      form.get().timeLimit();
      asked = state.answer().map(form.get()::applyTo);
      fault.set(state.fault());
    } catch (InputException unreadable) {
      fault.set(Faults.sentence(String.valueOf(unreadable.getMessage())));
    }
    Stream.concat(proof.stateProperty().get().question().stream(), asked.stream())
        .findFirst()
        .ifPresentOrElse(this::mapOver, map::clear);
    return asked;
  }

  private void mapOver(Inquiry inquiry) {
    map.follow(
        Optional.of(inquiry)
            .filter(
                one ->
                    one.box().size() == 2
                        && one.held().stream().noneMatch(held -> Double.isNaN(held.value())))
            .map(Terrain::over),
        true,
        Double.POSITIVE_INFINITY);
  }

  private void drawMap() {
    Answerer.State<Terrain, Relief> state = map.stateProperty().get();
    Optional<Certificate> known =
        proof.stateProperty().get().answer().filter(one -> one.inquiry().box().size() == 2);
    mapChart.set(
        state
            .question()
            .map(
                terrain ->
                    ProofCharts.map(
                        terrain.x(),
                        terrain.y(),
                        state.answer(),
                        known.map(Prover::cells).orElse(List.of()),
                        known
                            .flatMap(Certificate::best)
                            .map(best -> terrain.placeOf(best.insight().parameters())))));
  }

  private static List<ProofCharts.Cell> cells(Certificate known) {
    double nearEnough = (1 - known.inquiry().gap()) * known.upperBound();
    return Stream.concat(
            known.ruledOut().stream().map(part -> cell(part, ProofCharts.Standing.RULED_OUT)),
            known.open().stream()
                .map(
                    part ->
                        cell(
                            part,
                            part.lowerBound() >= nearEnough
                                ? ProofCharts.Standing.WITHIN_GAP
                                : ProofCharts.Standing.OPEN)))
        .toList();
  }

  private static ProofCharts.Cell cell(Certificate.Part part, ProofCharts.Standing standing) {
    Box.Range x = part.box().ranges().get(0);
    Box.Range y = part.box().ranges().get(1);
    return new ProofCharts.Cell(
        new Complex(x.low(), y.low()), new Complex(x.high(), y.high()), standing);
  }

  void close() {
    Stream.of(suggestion, proof, map).forEach(Answerer::close);
  }
}
