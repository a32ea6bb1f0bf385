package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.io.mat.Value.Cells;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.model.InputException;

/**
 * A set of plain variables, or of a struct's fields, whose names mark them as a plant.
 *
 * @param members the name in the file of each that is there, by its usual name
 */
record NamedMatrices(Form form, Map<String, String> members) {
  /** What the names describe. */
  enum Form {
    GENERALIZED(List.of("A", "B1", "C1"), List.of("B2", "C2", "D11", "D12", "D21", "D22", "E")),
    STATE_SPACE(List.of("A", "B", "C"), List.of("D", "E")),
    POLYNOMIALS(List.of("num", "den"), List.of()),
    ROOTS(List.of("z", "p", "k"), List.of());

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> marks;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> others;

    Form(List<String> marks, List<String> others) {
      this.marks = marks;
      this.others = others;
    }
  }

  /** Upper case, lower case, and a capital. One set is spelt in one way. */
  private static final List<UnaryOperator<String>> SPELLINGS =
      List.of(
          name -> name.toUpperCase(Locale.ROOT),
          name -> name.toLowerCase(Locale.ROOT),
          name -> name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1));

  static List<NamedMatrices> in(Map<String, Value> values) {
    List<NamedMatrices> sets = new ArrayList<>();
    for (Form form : Form.values()) {
      for (UnaryOperator<String> spelling : SPELLINGS) {
        if (form.marks.stream().map(spelling).allMatch(name -> canMark(form, values.get(name)))) {
          NamedMatrices set = new NamedMatrices(form, members(form, spelling, values));
          if (sets.stream().noneMatch(set::isPartOf)) {
            sets.add(set);
          }
        }
      }
    }
    return sets;
  }

  private static boolean canMark(Form form, @Nullable Value value) {
    return value instanceof Numeric
        || (value instanceof Cells && (form == Form.POLYNOMIALS || form == Form.ROOTS));
  }

  private static Map<String, String> members(
      Form form, UnaryOperator<String> spelling, Map<String, Value> values) {
    Map<String, String> members = new HashMap<>();
    Stream.concat(form.marks.stream(), form.others.stream())
        .forEach(name -> members.put(name, spelling.apply(name)));
    members.values().removeIf(name -> !values.containsKey(name));
    // COMPleib calls the blocks of the controls and the measurements B and C.
    if (form == Form.GENERALIZED && !(members.containsKey("B2") && members.containsKey("C2"))) {
      Map.of("B2", "B", "C2", "C", "D22", "D")
          .forEach((block, alias) -> members.putIfAbsent(block, spelling.apply(alias)));
      members.values().removeIf(name -> !values.containsKey(name));
    }
    // E names many things; only with the size of A does it make a descriptor system.
    if (!(values.get(spelling.apply("E")) instanceof Numeric e
        && values.get(spelling.apply("A")) instanceof Numeric a
        && e.size().equals(a.size()))) {
      members.remove("E");
    }
    return members;
  }

  private boolean isPartOf(NamedMatrices other) {
    return other.members.values().containsAll(members.values());
  }

  /** The names that mark the set, as the file spells them. */
  String label() {
    return form.marks.stream().map(members::get).collect(Collectors.joining(", "));
  }

  Content convert(String name, Fields all) {
    Map<String, Value> own = new HashMap<>();
    members.forEach((usual, stored) -> own.put(usual, all.get(stored)));
    Fields fields = new Fields(own, all.allowance());
    Timing timing = Timing.of(all.number(all.spelling("Ts", "ts", "TS")), "");
    double delay = all.number(all.spelling("delay", "Delay"));
    Delays delays = Delays.common(delay);
    return switch (form) {
      case GENERALIZED -> {
        if (delay != 0) {
          throw new InputException("delay", "a generalized plant cannot have one");
        }
        yield new Content.Generalized(name, Realizations.generalized(fields, timing));
      }
      case STATE_SPACE -> new Content.Linear(name, Realizations.model(fields, timing, delays));
      case POLYNOMIALS ->
          new Content.Linear(name, Ratios.polynomials(fields, false, timing, delays));
      case ROOTS -> new Content.Linear(name, Ratios.roots(fields, timing, delays));
    };
  }
}
