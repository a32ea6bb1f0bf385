package org.loopwright.engine.problem;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.model.InputException;

/**
 * The form that a controller must have (Hol 2006, section 2.4). For a sampled plant it is stated in
 * s and delivered by Tustin's method.
 *
 * @param blocks the series of each loop, for {@link Form#BLOCKS}
 * @param traits further demands, for the forms that have an order
 * @param settings values, bounds and locks for parameters by name; the others keep their defaults
 */
public record Structure(
    Form form, List<Block> blocks, Set<Trait> traits, List<Parameter> settings) {
  /** Any controller of the order. */
  public static final Structure FREE = of(Form.FREE);

  /** The kinds of structure. */
  public enum Form {
    /** Any controller of the order, without named parameters. */
    FREE("Any of its order"),
    /** A static gain. Entries that are locked at zero make a pattern. */
    GAIN("Static gain"),
    /** Blocks in series; for a MIMO plant one series in each loop. */
    BLOCKS("PID and filters"),
    /** A ratio of polynomials; for a MIMO plant one in each loop, which share the order equally. */
    TRANSFER_FUNCTION("Transfer function"),
    /** Sections of second order in parallel, each with its first output row fixed. */
    STATE_SPACE("State space");

    private final String label;

    Form(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }

    public boolean hasOrder() {
      return this != GAIN && this != BLOCKS;
    }

    /** Whether each control listens to its own measurement only. */
    public boolean isDecentralized() {
      return this == BLOCKS || this == TRANSFER_FUNCTION;
    }
  }

  /** A further demand. */
  public enum Trait {
    /** An integrator for each measurement. */
    INTEGRATOR("Integrator"),
    STRICTLY_PROPER("Strictly proper"),
    /** No unstable pole, integrators apart: strong stabilization. */
    STABLE("Stable");

    private final String label;

    Trait(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  /** Checks the series. */
  public Structure {
    blocks = List.copyOf(blocks);
    traits = Set.copyOf(traits);
    settings = List.copyOf(settings);
    if (form == Form.BLOCKS
        ? blocks.isEmpty()
            || !blocks.get(0).leads()
            || blocks.stream().skip(1).anyMatch(Block::leads)
        : !blocks.isEmpty()) {
      throw new InputException(
          "blocks", "they belong to the form \"blocks\", and begin with its only gain, PI or PID");
    }
    if (!form.hasOrder() && !traits.isEmpty()) {
      throw new InputException("traits", "a static gain or a series of blocks takes none");
    }
  }

  public static Structure of(Form form, Trait... traits) {
    return new Structure(form, List.of(), Set.of(traits), List.of());
  }

  public static Structure series(Block... blocks) {
    return new Structure(Form.BLOCKS, List.of(blocks), Set.of(), List.of());
  }

  /** This structure with a setting in place of any other of its name. */
  public Structure with(Parameter setting) {
    return new Structure(
        form,
        blocks,
        traits,
        Stream.concat(
                settings.stream().filter(other -> !other.name().equals(setting.name())),
                Stream.of(setting))
            .toList());
  }

  /** A few words that tell it from other structures; empty for any controller of the order. */
  public String summary() {
    Stream<String> parts =
        form == Form.BLOCKS
            ? blocks.stream()
                .distinct()
                .map(
                    block ->
                        (Collections.frequency(blocks, block) > 1
                                ? Collections.frequency(blocks, block) + " × "
                                : "")
                            + block.label())
            : Stream.concat(
                Stream.of(form.label).filter(unused -> form != Form.FREE),
                traits.stream().sorted().map(Trait::label));
    return parts.collect(Collectors.joining(", "));
  }

  public boolean integrates() {
    return traits.contains(Trait.INTEGRATOR) || blocks.stream().anyMatch(Block::integrates);
  }

  /** The states of the controller for a plant with so many loops, if the form fixes them. */
  public OptionalInt order(int loops) {
    return form.hasOrder()
        ? OptionalInt.empty()
        : OptionalInt.of(
            loops * (blocks.stream().mapToInt(Block::states).sum() + (integrates() ? 1 : 0)));
  }

  /**
   * What to do if this is a series without a low-pass, while the weight on the control demands a
   * roll-off. γ is then set at infinite frequency, and the best design has hardly any gain.
   */
  public Optional<String> rollOffAdvice(Problem problem, List<Goal> goals) {
    return form == Form.BLOCKS
            && !blocks.contains(Block.LOW_PASS)
            && goals.stream().anyMatch(Goal::usesWeights)
            && problem instanceof WeightedProblem weighted
            && weighted.demandsRollOff()
        ? Optional.of(
            "The weights demand a roll-off: add a low-pass, or γ will force the gain down.")
        : Optional.empty();
  }

  /** A parameter with the user's setting for it, if there is one. */
  Parameter configured(Parameter standard) {
    return settings.stream()
        .filter(setting -> setting.name().equals(standard.name()))
        .findFirst()
        .map(
            setting -> {
              if (standard.lower() >= 0 && (setting.value() <= 0 || setting.upper() <= 0)) {
                throw new InputException("structure", standard.name() + " must be positive");
              }
              return new Parameter(
                  standard.name(),
                  standard.unit(),
                  setting.value(),
                  standard.lower() >= 0 ? Math.max(0, setting.lower()) : setting.lower(),
                  setting.upper(),
                  setting.locked());
            })
        .orElse(standard);
  }
}
