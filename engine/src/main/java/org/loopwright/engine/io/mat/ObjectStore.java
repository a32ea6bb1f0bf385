package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.loopwright.engine.io.mat.Value.Cells;
import org.loopwright.engine.io.mat.Value.Handle;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.io.mat.Value.Struct;
import org.loopwright.engine.io.mat.Value.Text;

/**
 * The properties of the objects in a MAT-file, which MATLAB's class system (MCOS) keeps apart from
 * the variables.
 *
 * <p>The store is a list of cells. The first is an index: a list of names, then tables of classes,
 * objects and properties. The values of the properties start at the third, and the last holds each
 * class's defaults. A variable is just a list of object numbers. Objects are looked up one level at
 * a time, so those that refer to each other do no harm.
 */
final class ObjectStore {
  private static final double REFERENCE_MARK = 0xDD000000L;
  private static final int NAMES_AT = 40;
  private static final int FIRST_VALUE_CELL = 2;
  private static final String CORRUPT = "the index of its objects is corrupt";

  // The tables, by their place in the index's list of offsets.
  private static final int CLASSES = 0;
  private static final int OBJECTS = 2;
  private static final int PROPERTIES = 3;

  private final List<Value> cells;
  private final Numeric index;
  private final Allowance allowance;
  private final boolean bigEndian;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> propertyLists = new ArrayList<>();

  ObjectStore(List<Value> cells, Allowance allowance) {
    this.cells = cells;
    this.allowance = allowance;
    index = !cells.isEmpty() && cells.get(0) instanceof Numeric bytes ? bytes : Numeric.EMPTY;
    // The index starts with its version, which is a small number.
    bigEndian = index.size().count() > 0 && index.integer(0) == 0;
  }

  /** The objects that a value refers to, or the value itself if it is no reference. */
  Value resolve(Value value) {
    Value target = value instanceof Handle handle ? handle.reference() : value;
    if (!(target instanceof Numeric reference)
        || reference.size().count() < 5
        || reference.re().applyAsDouble(0) != REFERENCE_MARK) {
      return value;
    }
    if (names.isEmpty()) {
      readIndex();
    }
    int rank = reference.integer(1);
    Faults.require(rank <= Size.MOST_DIMENSIONS, CORRUPT);
    Size size = Size.of(IntStream.range(0, rank).map(i -> reference.integer(2L + i)).toArray());
    List<Map<String, Value>> elements = new ArrayList<>();
    for (long i = 0; i < size.count(); i++) {
      elements.add(properties(reference.integer(2 + rank + i)));
    }
    int classNumber = reference.integer(2 + rank + size.count());
    return new Struct(name(word(table(CLASSES) + 16L * classNumber + 4)), size, elements);
  }

  private void readIndex() {
    Faults.require(index.size().count() > NAMES_AT, "the properties of its objects are missing");
    int count = word(4);
    allowance.keepValues(count);
    int at = NAMES_AT;
    for (int i = 0; i < count; i++, at++) {
      int start = at;
      while (index.integer(at) != 0) {
        at++;
      }
      Faults.require(at - start <= Text.MOST_CHARACTERS, CORRUPT);
      names.add(Names.of(new Numeric(Size.of(at - start, 1), k -> index.integer(start + k), null)));
    }
    // Each list is a count and three words for each property, padded to eight bytes.
    long end = table(PROPERTIES + 1);
    for (long list = table(PROPERTIES); list < end; list += (4 + 12L * word(list) + 7) & -8) {
      allowance.keep(32);
      propertyLists.add((int) list);
    }
  }

  private Map<String, Value> properties(int object) {
    long entry = table(OBJECTS) + 24L * object;
    Faults.require(object > 0 && entry < table(OBJECTS + 1), CORRUPT);
    int classNumber = word(entry);
    Map<String, Value> defaults =
        cells.get(cells.size() - 1) instanceof Cells classes
                && classNumber < classes.items().size()
                && classes.items().get(classNumber) instanceof Struct struct
                && struct.elements().size() == 1
            ? struct.elements().get(0)
            : Map.of();
    long list = item(propertyLists, word(entry + 16));
    int count = word(list);
    allowance.keepValues(1 + ((long) count + defaults.size()) / 4);
    Map<String, Value> properties = new LinkedHashMap<>(defaults);
    for (long at = list + 4; at < list + 4 + 12L * count; at += 12) {
      properties.put(name(word(at)), property(word(at + 4), word(at + 8)));
    }
    return properties;
  }

  /** A property is one of the names, one of the cells, or a small number. */
  private Value property(int kind, int content) {
    return switch (kind) {
      case 0 -> new Text(name(content));
      case 1 -> item(cells, FIRST_VALUE_CELL + content);
      case 2 -> new Numeric(Size.SCALAR, k -> content, null);
      default -> throw Faults.damaged(CORRUPT);
    };
  }

  private String name(int number) {
    return item(names, number - 1);
  }

  private static <T> T item(List<T> list, int at) {
    Faults.require(at >= 0 && at < list.size(), CORRUPT);
    return list.get(at);
  }

  private long table(int which) {
    return word(8 + 4L * which);
  }

  private int word(long at) {
    int word = 0;
    for (int i = 0; i < 4; i++) {
      word = word << 8 | (index.integer(at + (bigEndian ? i : 3 - i)) & 0xff);
    }
    Faults.require(word >= 0, CORRUPT);
    return word;
  }
}
