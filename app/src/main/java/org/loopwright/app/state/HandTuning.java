package org.loopwright.app.state;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.value.ObservableValue;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.Project.Entry;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.plots.Editor;

/** The commands on hand-tuned designs. They act on the selected one. */
public final class HandTuning implements Editor<Shape> {
  /**
   * What a hand-tuned design holds until it is saved. The window shows only its own measurements.
   */
  private static final Measurement UNMEASURED =
      new Measurement(
          false,
          List.of(
              new Measurement.Reading(
                  Objective.HINF.goal(), Double.POSITIVE_INFINITY, Double.NaN, 0)));

  private final Document document;
  private final Faults faults;
  private final Selection selection;
  private final Runs runs;
  private final Replay replay;
  private final ObservableValue<Number> channel;
  private final ReadOnlyObjectWrapper<Optional<Shape>> shape =
      new ReadOnlyObjectWrapper<>(Optional.empty());

  HandTuning(
      Document document,
      Faults faults,
      Selection selection,
      Runs runs,
      Replay replay,
      ObservableValue<Number> channel) {
    this.document = document;
    this.faults = faults;
    this.selection = selection;
    this.runs = runs;
    this.replay = replay;
    this.channel = channel;
    Runnable update = () -> shape.set(selection.entry().flatMap(Entry::shape));
    selection.property().subscribe(design -> update.run());
    document.projectProperty().subscribe(project -> update.run());
  }

  /** The factors of the selected design, if it is tuned by hand. */
  public ReadOnlyObjectProperty<Optional<Shape>> shapeProperty() {
    return shape.getReadOnlyProperty();
  }

  /** The loop whose factors are shown. */
  public int loop() {
    return Math.min(
        channel.getValue().intValue(), shape.get().map(now -> now.loops().size() - 1).orElse(0));
  }

  /** Adds a hand-tuned copy of the selected design, or begins one if there is none. */
  public void copySelected() {
    selection
        .entry()
        .ifPresentOrElse(
            entry ->
                begin(
                    () ->
                        replay
                            .stateProperty()
                            .get()
                            .stepOf(entry.design())
                            .map(step -> Shape.of(step.controller().get()))
                            .or(entry::shape)
                            .orElseGet(() -> Shape.of(entry.design().controller()))),
            this::beginWithGain);
  }

  /**
   * Adds a hand-tuned design that is a plain gain, with its crossover at the weights' bandwidth.
   */
  public void beginWithGain() {
    begin(() -> Placement.plainGain(document.project()));
  }

  /**
   * Adds a controller that was made elsewhere.
   *
   * @throws InputException if it does not fit the plant
   */
  public void adopt(StateSpace controller) {
    Problem problem = document.project().problem();
    if (!problem.isFittedBy(
        controller.order() == 0 ? controller.withSampleTime(problem.sampleTime()) : controller)) {
      throw new InputException("", "the controller's size or sample time does not fit the plant");
    }
    begin(() -> Shape.of(controller));
  }

  /** Adds a hand-tuned design, and selects it. */
  public void begin(Supplier<Shape> first) {
    faults.attemptOnce(
        Faults.GENERAL,
        () -> {
          Shape made = first.get();
          Design design = design(DesignList.freeLetter(document.project().designs()), made, "");
          document.edit(
              "",
              project ->
                  project.withDesigns(
                      DesignList.with(
                          project.designs(),
                          new Entry(design, 0, true, false).withShape(made),
                          false)));
          selection.select(design);
        });
  }

  private Design design(String letter, Shape made, String note) {
    return new Design(
        Design.Role.HAND_TUNED,
        "hand",
        letter,
        made.controller(document.project().problem().sampleTime()),
        UNMEASURED,
        StopReason.CONVERGED,
        note.isEmpty() ? List.of() : List.of(note),
        0,
        Insight.NONE);
  }

  @Override
  public void change(String gesture, UnaryOperator<Shape> change) {
    if (runs.current().filter(run -> run.errand instanceof Refining).isPresent()) {
      runs.abandon();
    }
    selection
        .entry()
        .filter(entry -> entry.shape().isPresent())
        .ifPresent(
            entry ->
                faults.attemptOnce(
                    Faults.HAND,
                    () ->
                        put(
                            entry.design().variant(),
                            change.apply(entry.shape().orElseThrow()),
                            gesture,
                            "")));
  }

  @Override
  public void release() {
    document.endGesture();
  }

  private Design put(String letter, Shape next, String gesture, String note) {
    Design design = design(letter, next, note);
    document.edit(
        gesture,
        project ->
            project.withDesigns(
                project.designs().stream()
                    .map(
                        entry ->
                            entry.shape().isPresent() && entry.design().variant().equals(letter)
                                ? entry.withDesign(design).withShape(next)
                                : entry)
                    .toList()));
    return document.project().designs().stream()
        .map(Entry::design)
        .filter(design::equals)
        .findFirst()
        .orElse(design);
  }

  /** Adds a factor where it usually helps. Any other selected design is copied first. */
  public void add(Kind kind) {
    add(kind, now -> Placement.usual(kind, document.project().problem(), now, loop()));
  }

  /** Adds a factor at a frequency of the Bode chart, in rad/s. */
  public void addAt(Kind kind, double frequency) {
    add(kind, now -> Placement.at(kind, frequency, document.project().problem().sampleTime()));
  }

  /** Adds a factor at a point of the root locus. */
  public void addAt(Kind kind, Complex point) {
    add(kind, now -> Placement.at(kind, point, document.project().problem().sampleTime()));
  }

  private void add(Kind kind, Function<Shape, Factor> placed) {
    if (shape.get().isEmpty()) {
      copySelected();
    }
    change(
        "",
        now -> {
          Problem problem = document.project().problem();
          if (!problem.isFittedBy(now.controller(problem.sampleTime()))) {
            throw new InputException(
                "",
                "this design does not fit the present plant: begin a new one from the Design menu");
          }
          Shape next = Placement.inserted(placed.apply(now), kind == Kind.INTEGRATOR, now, loop());
          if (now.spareZeros(loop()) + kind.excess() < 0) {
            runs.say(
                "A far pole came with the zero, since a controller cannot have more zeros than"
                    + " poles");
          }
          return next;
        });
  }

  /** Optimizes the selected design from where it stands. All that it does is one step to undo. */
  public void optimize() {
    selection
        .entry()
        .ifPresent(
            entry ->
                entry
                    .shape()
                    .ifPresent(
                        start ->
                            runs.start(
                                () -> Request.refining(document.project().problem(), start),
                                request -> request.withMethod(""),
                                new Refining(entry.design(), start))));
  }

  /** The optimization of one design. It ends if that design goes. */
  final class Refining implements Run.Errand {
    private final Shape start;
    private Design latest;

    Refining(Design design, Shape start) {
      this.start = start;
      latest = design;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A new design may equal the one that was deleted.
    public void deliver(Design design) {
      if (document.project().designs().stream().noneMatch(entry -> entry.design() == latest)) {
        runs.abandon();
      } else if (design.stopReason() == StopReason.NOT_STABILIZED) {
        put(latest.variant(), start, runs.gesture(), "");
        faults.report(
            Faults.HAND,
            "No stable loop was found from here. Try the other sign of the gain, which the"
                + " optimizer keeps, or add a lead.");
      } else if (design.role() == Design.Role.OPTIMIZED) {
        String note =
            design.stopReason() == StopReason.RUNNING
                ? ""
                : "The optimizer "
                    + design.stopReason().description()
                    + ". "
                    + String.join(" ", design.notes());
        faults.attemptOnce(
            Faults.HAND,
            () -> {
              latest =
                  put(
                      latest.variant(),
                      start.tunedTo(design.insight().parameters()),
                      runs.gesture(),
                      note.strip());
              replay.passTo(latest);
            });
      }
    }

    @Override
    public String faultPart() {
      return Faults.HAND;
    }
  }

  /** The project with the verifier's measurement in each hand-tuned design that fits it. */
  static Project measured(Project project) {
    return project.withDesigns(
        project.designs().stream()
            .map(entry -> entry.shape().isEmpty() ? entry : measured(entry, project))
            .toList());
  }

  private static Entry measured(Entry entry, Project project) {
    try {
      return Appraiser.measure(
              project.problem(), entry.design().controller(), project.settings().goals())
          .map(found -> entry.withDesign(entry.design().with(found)))
          .orElse(entry);
    } catch (NumericalException unmeasurable) {
      // That is no reason not to save the work.
      return entry;
    }
  }
}
