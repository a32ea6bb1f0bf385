package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Complex;

/** A saved value, whatever the format of its file. */
sealed interface Value {
  /** What it is, in a few words. */
  String description();

  /**
   * Numbers of any class. They are decoded on demand, so an array that is no plant costs nothing.
   *
   * @param im null if they are stored as real
   */
  record Numeric(Size size, LongToDoubleFunction re, @Nullable LongToDoubleFunction im)
      implements Value {
    static final Numeric EMPTY = new Numeric(Size.of(0, 0), index -> 0, null);

    Complex at(long index) {
      return new Complex(re.applyAsDouble(index), im == null ? 0 : im.applyAsDouble(index));
    }

    int integer(long index) {
      Faults.require(index >= 0 && index < size.count(), "an index is out of range");
      return (int) re.applyAsDouble(index);
    }

    @Override
    public String description() {
      return size.toString();
    }
  }

  /** The start of some text. Only names and units matter, and those are short. */
  record Text(String text) implements Value {
    static final int MOST_CHARACTERS = 128;

    @Override
    public String description() {
      return "text";
    }
  }

  /** A cell array. */
  record Cells(Size size, List<Value> items) implements Value {
    @Override
    public String description() {
      return size + " cell";
    }
  }

  /** An array of structs, or of objects if there is a class name. */
  record Struct(String className, Size size, List<Map<String, Value>> elements) implements Value {
    /** Turns a cell array for each field into a set of fields for each element. */
    static Struct ofColumns(String className, Map<String, Cells> columns, Allowance allowance) {
      Size size = columns.values().stream().map(Cells::size).findFirst().orElse(Size.SCALAR);
      Faults.require(
          columns.values().stream().allMatch(column -> column.size.count() == size.count()),
          "the fields of a struct array differ in size");
      allowance.keepValues(size.count() * (1 + columns.size() / 4));
      List<Map<String, Value>> elements = new ArrayList<>();
      for (int i = 0; i < size.count(); i++) {
        Map<String, Value> fields = new LinkedHashMap<>();
        for (Map.Entry<String, Cells> column : columns.entrySet()) {
          fields.put(column.getKey(), column.getValue().items.get(i));
        }
        elements.add(fields);
      }
      return new Struct(className, size, elements);
    }

    @Override
    public String description() {
      return className.isEmpty() ? "struct" : className;
    }
  }

  /** An object of a MATLAB class, whose properties lie in the {@link ObjectStore}. */
  record Handle(String className, Value reference) implements Value {
    @Override
    public String description() {
      return className;
    }
  }

  /** Something that cannot hold a plant, such as a function handle. */
  record Other(String description) implements Value {}
}
