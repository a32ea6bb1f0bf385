package org.loopwright.engine.io.ranges;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.UncertainSystem;

/**
 * Realizes a matrix of {@link Ratio}s as a linear fractional model.
 *
 * <p>Each entry becomes sections in series, in controllable form, with sums of separate modes side
 * by side. A parameter is then repeated as few times as {@link ChannelReduction} finds, which need
 * not be the fewest possible.
 */
public final class Realization {
  private record Section(List<Multinomial> above, List<Multinomial> below) {
    int room() {
      return Ratio.degree(below) - Ratio.degree(above);
    }

    long sharing(Multinomial factor) {
      return below.stream()
          .flatMap(own -> own.parameters().stream())
          .filter(factor.parameters()::contains)
          .count();
    }
  }

  private final Network network;

  private Realization(List<Delta> ranges) {
    network = new Network(ranges);
  }

  /**
   * The model of a matrix; nothing if no parameter with a range has an effect.
   *
   * @throws InputException if it is improper, or has no value at the middle of the ranges
   */
  public static Optional<UncertainSystem> of(
      List<List<Ratio>> rows, List<Delta> ranges, double sampleTime) {
    Realization realization = new Realization(ranges);
    Network network = realization.network;
    List<Integer> inputs = rows.get(0).stream().map(entry -> network.signal()).toList();
    List<Integer> outputs = new ArrayList<>();
    for (List<Ratio> row : rows) {
      Map<Integer, Double> terms = new HashMap<>();
      IntStream.range(0, row.size())
          .forEach(j -> terms.put(realization.apply(row.get(j), inputs.get(j)), 1.0));
      outputs.add(network.sum(terms));
    }
    try {
      UncertainSystem whole = network.solve(inputs, outputs);
      UncertainSystem reduced = ChannelReduction.of(whole, inputs.size() * outputs.size() > 1);
      return Optional.of(reduced.with(reduced.system().withSampleTime(sampleTime)))
          .filter(family -> !family.deltas().isEmpty());
    } catch (NumericalException singular) {
      throw new InputException(
          "", "at the middle of the ranges a denominator's leading coefficient is zero");
    }
  }

  private int apply(Ratio ratio, int input) {
    if (!ratio.isProper()) {
      throw new InputException("", "with its ranges the model has more zeros than poles");
    }
    for (Ratio.Sum sum : ratio.sums) {
      Ratio rest =
          new Ratio(
              ratio.gain / sum.scale(),
              Ratio.without(ratio.above, List.of(sum.numerator())),
              Ratio.without(ratio.below, sum.denominators()),
              Ratio.without(ratio.sums, List.of(sum)));
      if (rest.isProper()
          && rest.above.size() == ratio.above.size() - 1
          && rest.below.size() == ratio.below.size() - sum.denominators().size()) {
        int shared = apply(rest, input);
        return network.sum(
            Map.of(apply(sum.first(), shared), 1.0, apply(sum.second(), shared), 1.0));
      }
    }
    int signal = input;
    for (Section section : sections(ratio)) {
      signal =
          apply(
              Multinomial.product(1, section.above), Multinomial.product(1, section.below), signal);
    }
    return network.sum(Map.of(signal, ratio.gain));
  }

  /**
   * Gives each factor above the line to a section with room for it, if possible one with the same
   * parameters.
   */
  private static List<Section> sections(Ratio ratio) {
    List<Section> sections =
        new ArrayList<>(
            ratio.below.stream().map(factor -> new Section(List.of(), List.of(factor))).toList());
    for (Multinomial factor :
        ratio.above.stream()
            .sorted(Comparator.comparingInt(Multinomial::degree).reversed())
            .toList()) {
      Section host = new Section(List.of(factor), List.of());
      sections.sort(
          Comparator.comparing((Section section) -> section.room() < factor.degree())
              .thenComparingLong(section -> -section.sharing(factor))
              .thenComparingInt(section -> -section.room()));
      while (host.room() < 0
          || (host.below.isEmpty() && !sections.isEmpty() && sections.get(0).sharing(factor) > 0)) {
        Section taken = sections.remove(0);
        host =
            new Section(
                Ratio.joined(host.above, taken.above), Ratio.joined(host.below, taken.below));
      }
      sections.add(host);
    }
    return sections;
  }

  /** With D v = input and the output N v, the states are v and its derivatives. */
  private int apply(Multinomial numerator, Multinomial denominator, int input) {
    Map<List<String>, Integer> products = new HashMap<>();
    int signal = network.signal();
    for (int power = denominator.degree(); power >= 0; power--) {
      products.put(Collections.nCopies(power, Multinomial.S), signal);
      signal = power > 0 ? network.integral(signal) : signal;
    }
    network.balance(Map.of(network.sum(weights(denominator, products)), 1.0, input, -1.0));
    return network.sum(weights(numerator, products));
  }

  private Map<Integer, Double> weights(
      Multinomial polynomial, Map<List<String>, Integer> products) {
    Map<Integer, Double> weights = new HashMap<>();
    polynomial.terms().forEach((names, value) -> weights.put(product(names, products), value));
    return weights;
  }

  private int product(List<String> names, Map<List<String>, Integer> products) {
    Integer known = products.get(names);
    if (known != null) {
      return known;
    }
    int made =
        network.scaled(
            product(names.subList(0, names.size() - 1), products), names.get(names.size() - 1));
    products.put(names, made);
    return made;
  }
}
