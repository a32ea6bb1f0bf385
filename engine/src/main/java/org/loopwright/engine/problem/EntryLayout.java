package org.loopwright.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Structure.Form;

/**
 * A structure whose parameters are entries of the packed controller, with the rest constant.
 *
 * <p>Apart from the free form, the layouts have no more parameters than their transfer functions
 * have degrees of freedom (Hol 2006, chapter 8): the state coordinates are fixed by a canonical
 * form.
 */
final class EntryLayout implements Layout {
  private final Structure structure;
  private final Size size;
  private final double[][] constant;
  private final List<Parameter> parameters = new ArrayList<>();
  private final List<Integer> entries = new ArrayList<>();

  private final BitSet negated = new BitSet();

  private EntryLayout(Structure structure, Size size) {
    this.structure = structure;
    this.size = size;
    constant = new double[size.rows()][size.columns()];
  }

  static Layout of(Structure structure, Size size) {
    EntryLayout layout = new EntryLayout(structure, size);
    switch (structure.form()) {
      case STATE_SPACE -> layout.addSections();
      case TRANSFER_FUNCTION -> layout.addCompanions();
      default -> layout.addFullMatrices();
    }
    layout.addDirectGains();
    return layout;
  }

  private void add(String name, String unit, int row, int column) {
    parameters.add(structure.configured(Parameter.free(name, unit)));
    entries.add(row * size.columns() + column);
  }

  private static String at(String matrix, int row, int column) {
    return matrix + "(" + (row + 1) + "," + (column + 1) + ")";
  }

  private static String perSecond(int power) {
    return power == 1 ? "1/s" : "1/s^" + power;
  }

  private String loop(int index) {
    return size.controls() > 1 ? "loop " + (index + 1) + " " : "";
  }

  private void addFullMatrices() {
    int k = size.order();
    for (int i = 0; i < size.rows(); i++) {
      for (int j = 0; j < (i < k ? size.columns() : k); j++) {
        add(i >= k ? at("C", i - k, j) : j < k ? at("A", i, j) : at("B", i, j - k), "", i, j);
      }
    }
  }

  private void addSections() {
    int k = size.order();
    for (int first = 0; first < k; first += 2) {
      int last = Math.min(first + 1, k - 1);
      constant[k][first] = 1;
      constant[first][last] = last - first;
      for (int i = first; i <= last; i++) {
        add(at("A", last, i), perSecond(last - i + 1), last, i);
        for (int j = 0; j < size.measurements(); j++) {
          add(at("B", i, j), "u/y · " + perSecond(i - first + 1), i, k + j);
        }
        for (int j = 1; j < size.controls(); j++) {
          add(at("C", j, i), i == first ? "" : "s", k + j, i);
        }
      }
    }
  }

  /** Each loop is D + (b1 s^(k−1) + … + bk)/(s^k + a1 s^(k−1) + … + ak), in observable form. */
  private void addCompanions() {
    int k = size.order() / size.controls();
    if (size.order() % size.controls() != 0) {
      throw new InputException("order", "the " + size.controls() + " loops must share it equally");
    }
    for (int loop = 0; loop < size.controls() && k > 0; loop++) {
      int first = loop * k;
      constant[size.order() + loop][first] = 1;
      for (int i = 0; i < k; i++) {
        if (i + 1 < k) {
          constant[first + i][first + i + 1] = 1;
        }
        add(loop(loop) + "a" + (i + 1), perSecond(i + 1), first + i, first);
        negated.set(entries.size() - 1);
        add(
            loop(loop) + "b" + (i + 1),
            "u/y · " + perSecond(i + 1),
            first + i,
            size.order() + loop);
      }
    }
  }

  private void addDirectGains() {
    int k = size.order();
    int p = size.measurements();
    boolean diagonal = structure.form().isDecentralized();
    for (int i = 0; i < size.controls(); i++) {
      for (int j = structure.traits().contains(Structure.Trait.STRICTLY_PROPER) ? p : 0;
          j < p + size.held();
          j++) {
        String name = j >= p ? "Ki" : structure.form() == Form.GAIN ? "K" : "D";
        if (!diagonal || i == j % p) {
          add(
              diagonal ? loop(i) + name : at(name, i, j < p ? j : j - p),
              j < p ? Parameter.GAIN : "u/(y s)",
              k + i,
              k + j);
        }
      }
    }
  }

  @Override
  public Size size() {
    return size;
  }

  @Override
  public List<Parameter> parameters() {
    return List.copyOf(parameters);
  }

  @Override
  public boolean isAffine() {
    return true;
  }

  @Override
  public boolean isPositive(int index) {
    return false;
  }

  @Override
  public Matrix packed(double[] values) {
    double[][] rows = new double[constant.length][];
    Arrays.setAll(rows, i -> constant[i].clone());
    for (int i = 0; i < values.length; i++) {
      rows[entries.get(i) / size.columns()][entries.get(i) % size.columns()] =
          negated.get(i) ? -values[i] : values[i];
    }
    return Matrix.of(rows);
  }

  @Override
  public Optional<double[]> fit(StateSpace core) {
    try {
      Matrix packed =
          switch (structure.form()) {
            case STATE_SPACE -> CanonicalForms.sections(core).packed();
            case TRANSFER_FUNCTION -> companions(core).packed();
            default -> core.packed();
          };
      return Optional.of(
          IntStream.range(0, entries.size())
              .mapToDouble(
                  i ->
                      (negated.get(i) ? -1 : 1)
                          * packed.get(
                              entries.get(i) / size.columns(), entries.get(i) % size.columns()))
              .toArray());
    } catch (NumericalException notGeneric) {
      return Optional.empty();
    }
  }

  /** Each loop takes its own entry of the core, cut down to its share of the order. */
  private StateSpace companions(StateSpace core) {
    int k = size.order() / size.controls();
    StateSpace loops = StateSpace.identity(0);
    for (int i = 0; i < size.controls(); i++) {
      StateSpace own = core.block(i, i + 1, i, i + 1);
      loops =
          loops.append(
              CanonicalForms.observable(k == core.order() ? own : CanonicalForms.slowest(own, k)));
    }
    return new StateSpace(
        loops.a(),
        Matrix.beside(loops.b(), Matrix.zeros(size.order(), size.held())),
        loops.c(),
        core.d());
  }
}
