package org.loopwright.plots;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.DataCheck;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.MeasuredLoop;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.Robustness;
import org.loopwright.engine.analysis.RootLocus;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.analysis.StepResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.WeightedLoop;
import org.loopwright.engine.synthesis.ActivePeak;
import org.loopwright.engine.synthesis.Measurement;

/** What the charts and the table show of one controller on one problem. Computed on demand. */
public final class LoopCurves {
  /**
   * The figures of the table. The margins are the smallest of any one loop on any plant.
   *
   * @param gainMargin in dB; infinite if there is none
   * @param phaseMargin in degrees; infinite if there is none
   */
  public record Figures(double gainMargin, double phaseMargin, double peakSensitivity) {}

  final StateSpace controller;
  final FeedbackLoop loop;
  final Lazy<List<Complex>> poles;
  final Lazy<List<SisoResponse>> brokenLoops;
  final Lazy<List<Margins>> margins;
  final Lazy<Bode> controllerBode;
  final Lazy<Bode> openLoop;
  final Lazy<Bode> weighted = new Lazy<>(this::weightedGain);
  final Lazy<RootLocus> locus;
  final Lazy<Optional<MeasuredCurves>> measured;
  private final Lazy<List<String>> warnings;

  /** The same controller on the other plants of the set. */
  final List<LoopCurves> others;

  private final PlantCurves plant;
  private final Lazy<double[]> grid;
  private final Lazy<List<FeedbackLoop.Response>> responses;
  private final Lazy<Figures> figures;
  private final Lazy<WeightedLoop> weightedLoop = new Lazy<>(this::closeWeighted);
  private @Nullable List<ActivePeak> peaks;
  private final Map<Channel, Bode> closed;
  private final Map<List<Object>, StepResponse> steps;

  /** Closes the loop. The controller must fit the plant. */
  public LoopCurves(PlantCurves plant, StateSpace controller) {
    this.plant = plant;
    this.controller = controller;
    loop = FeedbackLoop.of(plant.plant, controller);
    others = plant.others.stream().map(other -> new LoopCurves(other, controller)).toList();
    poles = new Lazy<>(loop::poles);
    brokenLoops = new Lazy<>(loop::brokenLoops);
    margins = new Lazy<>(loop::margins);
    grid =
        new Lazy<>(
            () ->
                FrequencyGrid.through(
                    Poles.rates(
                        Stream.of(poles.get(), plant.poles, Poles.of(controller))
                            .flatMap(List::stream)
                            .toList(),
                        plant.problem.sampleTime()),
                    plant.band,
                    Bode.POINTS_PER_DECADE));
    responses = new Lazy<>(() -> Arrays.stream(grid.get()).mapToObj(loop::at).toList());
    controllerBode = new Lazy<>(() -> Bode.of(Model.of(controller), plant.band));
    openLoop =
        new Lazy<>(
            () ->
                controller.isSiso()
                    ? Bode.of(brokenLoops.get().get(0), plant.band)
                    : Bode.ofGains(
                        grid.get(), i -> responses.get().get(i).openLoop().singularValues()));
    measured =
        new Lazy<>(() -> plant.plant.measured().map(data -> new MeasuredCurves(data, controller)));
    warnings = new Lazy<>(this::checkData);
    locus = new Lazy<>(() -> RootLocus.of(loop.openLoop()));
    figures = new Lazy<>(this::worstFigures);
    closed = new ConcurrentHashMap<>();
    steps = new ConcurrentHashMap<>();
  }

  /** Shares all that does not depend on the weights. */
  private LoopCurves(PlantCurves plant, LoopCurves same) {
    this.plant = plant;
    others =
        IntStream.range(0, same.others.size())
            .mapToObj(i -> new LoopCurves(plant.others.get(i), same.others.get(i)))
            .toList();
    controller = same.controller;
    loop = same.loop;
    poles = same.poles;
    brokenLoops = same.brokenLoops;
    margins = same.margins;
    grid = same.grid;
    responses = same.responses;
    controllerBode = same.controllerBode;
    openLoop = same.openLoop;
    locus = same.locus;
    measured = same.measured;
    warnings = same.warnings;
    figures = same.figures;
    closed = same.closed;
    steps = same.steps;
  }

  /** The same controller on another problem, which it must fit. */
  public LoopCurves on(PlantCurves other) {
    return other.hasPlantsOf(plant)
        ? new LoopCurves(other, this)
        : new LoopCurves(other, controller);
  }

  private List<LoopCurves> members() {
    return Stream.concat(Stream.of(this), others.stream()).toList();
  }

  /** The loop on the data, if they are what counts. */
  private Optional<MeasuredLoop> deciding() {
    return plant.plant.restsOnData() ? measured.get().map(curves -> curves.loop) : Optional.empty();
  }

  private Figures worstFigures() {
    Robustness worst =
        members().stream()
            .map(
                member ->
                    member
                        .deciding()
                        .map(data -> Robustness.of(data, controller.outputs()))
                        .orElseGet(() -> Robustness.of(member.loop)))
            .reduce(Robustness::and)
            .orElseThrow();
    return new Figures(worst.gainMargin(), worst.phaseMargin(), worst.peakSensitivity());
  }

  private List<String> checkData() {
    List<LoopCurves> all = members();
    return DataCheck.warnings(
        all.size(),
        i ->
            all.get(i)
                .measured
                .get()
                .map(curves -> DataCheck.warnings(all.get(i).loop, curves.loop))
                .orElse(List.of()));
  }

  /** Where model and data disagree on this loop, or the data cannot decide. */
  public List<String> warnings() {
    return warnings.get();
  }

  public StateSpace controller() {
    return controller;
  }

  public int order() {
    return controller.order();
  }

  List<Margins.GainMargin> gainMargins(int index) {
    return deciding()
        .map(data -> data.gainMargins(index))
        .orElseGet(() -> margins().get(index).gainMargins());
  }

  List<Margins.PhaseMargin> phaseMargins(int index) {
    return deciding()
        .map(data -> data.phaseMargins(index))
        .orElseGet(() -> margins().get(index).phaseMargins());
  }

  Optional<Bode> measuredBrokenLoop(int index) {
    return measured.get().map(curves -> curves.brokenLoop(index, brokenLoops.get().get(index)));
  }

  private WeightedLoop closeWeighted() {
    return WeightedLoop.of(plant.problem, controller);
  }

  private Bode weightedGain() {
    return Bode.ofGains(
        grid.get(), i -> new double[] {weightedLoop.get().at(grid.get()[i]).gain()});
  }

  public Figures figures() {
    return figures.get();
  }

  /** The margins of each loop, while the others stay closed. */
  public List<Margins> margins() {
    return margins.get();
  }

  /** Where γ is attained, given the verifier's finding of it on this plant. */
  synchronized List<ActivePeak> activePeaks(Measurement.Reading gamma) {
    if (peaks == null) {
      Bode bode = weighted.get();
      peaks =
          ActivePeak.of(
              plant.problem,
              weightedLoop.get(),
              new Peak(gamma.value(), gamma.frequency()),
              bode.frequencies(),
              Arrays.stream(bode.decibels()[0]).map(Grip::gain).toArray());
    }
    return peaks;
  }

  Bode closed(Channel channel) {
    return closed.computeIfAbsent(
        channel,
        key -> Bode.ofGains(grid.get(), i -> responses.get().get(i).closed(key).singularValues()));
  }

  Bode brokenLoop(int index) {
    return controller.isSiso() ? openLoop.get() : Bode.of(brokenLoops.get().get(index), plant.band);
  }

  StepResponse step(Channel channel, int input) {
    return steps.computeIfAbsent(
        List.of(channel, input), key -> StepResponse.of(Model.of(loop.closed(channel)), input));
  }
}
