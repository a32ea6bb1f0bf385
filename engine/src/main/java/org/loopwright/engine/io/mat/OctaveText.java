package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import org.loopwright.engine.io.mat.Value.Cells;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.io.mat.Value.Other;
import org.loopwright.engine.io.mat.Value.Struct;
import org.loopwright.engine.io.mat.Value.Text;

/** Reads the text format that Octave's {@code save} writes by default. */
final class OctaveText {
  private final TextCursor in;
  private final Allowance allowance;

  private OctaveText(TextCursor in, Allowance allowance) {
    this.in = in;
    this.allowance = allowance;
  }

  /** Whether the start of a file has comments only, and then a name and a type. */
  static boolean recognizes(byte[] start) {
    TextCursor in = new TextCursor(start);
    skipComments(in);
    if (!in.atHeading("name")) {
      return false;
    }
    in.skipLine();
    return in.atHeading("type");
  }

  static Workspace read(byte[] bytes, Allowance allowance) {
    if (TextCursor.isUtf16(bytes)) {
      allowance.borrow(4L * bytes.length);
      allowance.keep(2L * bytes.length);
    }
    TextCursor in = new TextCursor(bytes);
    OctaveText reader = new OctaveText(in, allowance);
    Map<String, Value> variables = new LinkedHashMap<>();
    for (skipComments(in); in.hasMore(); skipComments(in)) {
      variables.put(in.heading("name"), reader.value(0));
    }
    return new Workspace(variables, List.of());
  }

  private static void skipComments(TextCursor in) {
    while (in.atComment() && !in.atHeading("name")) {
      in.skipLine();
    }
  }

  private Value value(int depth) {
    Allowance.checkDepth(depth);
    allowance.keepValues(2);
    String type = in.heading("type").replace("global ", "");
    return switch (type) {
      case "string", "sq_string", "null_string", "null_sq_string" -> text();
      case "cell" -> cells(depth);
      case "scalar struct" -> {
        optionalSize();
        yield new Struct("", Size.SCALAR, List.of(fields(depth)));
      }
      case "struct" -> {
        optionalSize();
        yield structArray("", depth);
      }
      case "class" -> structArray(in.heading("classname"), depth);
      case "lazy_index" -> {
        in.heading("name");
        yield value(depth + 1);
      }
      case "range", "double_range" -> range();
      case "permutation matrix" -> permutation();
      default ->
          type.equals("bool") || type.endsWith("scalar") || type.endsWith("matrix")
              ? numeric(type)
              : other(type, depth);
    };
  }

  private Numeric numeric(String type) {
    boolean complex = type.contains("complex");
    if (!type.endsWith("matrix")) {
      return entries(Size.SCALAR, complex);
    }
    if (type.contains("sparse")) {
      return sparse(complex);
    }
    boolean byRows = in.atHeading("rows");
    Size size = size();
    if (type.contains("diagonal")) {
      int count = Math.min(size.rows(), size.columns());
      Numeric diagonal = entries(Size.of(count, 1), complex);
      long[] positions = positions(count);
      Arrays.setAll(positions, i -> Sparse.position(size, i, i));
      return Sparse.of(size, positions, diagonal);
    }
    Numeric entries = entries(size, complex);
    LongToDoubleFunction im = entries.im();
    return byRows
        ? new Numeric(size, byColumns(entries.re(), size), im == null ? null : byColumns(im, size))
        : entries;
  }

  private static LongToDoubleFunction byColumns(LongToDoubleFunction byRows, Size size) {
    return index ->
        byRows.applyAsDouble(index % size.rows() * size.columns() + index / size.rows());
  }

  private Numeric entries(Size size, boolean complex) {
    double[] numbers = room(size.count() * (complex ? 2 : 1));
    Arrays.setAll(numbers, i -> in.number());
    return view(size, numbers, complex);
  }

  private static Numeric view(Size size, double[] numbers, boolean complex) {
    return complex
        ? new Numeric(
            size, index -> numbers[2 * (int) index], index -> numbers[2 * (int) index + 1])
        : new Numeric(size, index -> numbers[(int) index], null);
  }

  private double[] room(long count) {
    in.requireRemaining(count);
    allowance.keep(8 * count);
    return new double[(int) count];
  }

  private long[] positions(int count) {
    allowance.keep(8L * count);
    return new long[count];
  }

  private Numeric sparse(boolean complex) {
    int count = in.count("nnz");
    Size size = size();
    int parts = complex ? 2 : 1;
    double[] numbers = room((long) count * parts);
    long[] positions = positions(count);
    for (int i = 0; i < count; i++) {
      positions[i] = Sparse.position(size, in.count() - 1, in.count() - 1);
      for (int part = 0; part < parts; part++) {
        numbers[i * parts + part] = in.number();
      }
    }
    return Sparse.of(size, positions, view(Size.of(count, 1), numbers, complex));
  }

  private Numeric range() {
    if (in.atComment()) {
      in.skipLine();
    }
    double base = in.number();
    double limit = in.number();
    double step = in.number();
    // Without a step, the limit's place holds the number of elements.
    double count =
        step == 0 ? limit : Math.floor((limit - base) / step * (1 + 4 * Math.ulp(1.0))) + 1;
    return new Numeric(Size.of(1, Math.max(0, (int) count)), index -> base + index * step, null);
  }

  private Numeric permutation() {
    int order = in.count("size");
    boolean ofColumns = in.heading("orient").equals("c");
    Numeric targets = entries(Size.of(order, 1), false);
    return new Numeric(
        Size.of(order, order),
        index -> {
          long row = index % order;
          long column = index / order;
          return targets.integer(ofColumns ? column : row) - 1L == (ofColumns ? row : column)
              ? 1
              : 0;
        },
        null);
  }

  private Text text() {
    if (in.atHeading("ndims")) {
      Size size = size();
      in.skipLine();
      return new Text(in.characters(size.count()));
    }
    String first = "";
    int rows = in.atHeading("elements") ? in.count("elements") : 1;
    for (int i = 0; i < rows; i++) {
      String row = in.characters(in.count("length"));
      first = i == 0 ? row : first;
    }
    return new Text(first);
  }

  private Cells cells(int depth) {
    Size size = size();
    List<Value> items = new ArrayList<>();
    for (long left = size.count(); left > 0; left--) {
      in.heading("name");
      items.add(value(depth + 1));
    }
    return new Cells(size, items);
  }

  private Map<String, Value> fields(int depth) {
    Map<String, Value> fields = new LinkedHashMap<>();
    for (int left = in.count("length"); left > 0; left--) {
      fields.put(in.heading("name"), value(depth + 1));
    }
    return fields;
  }

  /** Each field is a cell array, with an item for each element. */
  private Struct structArray(String className, int depth) {
    Map<String, Cells> columns = new LinkedHashMap<>();
    for (int left = in.count("length"); left > 0; left--) {
      String name = in.heading("name");
      if (!in.heading("type").equals("cell")) {
        throw in.fault("a field of a struct array is not a cell array");
      }
      allowance.keepValues(2);
      columns.put(name, cells(depth));
    }
    return Struct.ofColumns(className, columns, allowance);
  }

  /** Skips a value, with the variables that an anonymous function has captured. */
  private Other other(String type, int depth) {
    while (in.hasMore() && !in.atHeading("name")) {
      if (type.equals("function handle") && in.atHeading("length")) {
        fields(depth);
      } else {
        in.skipLine();
      }
    }
    return new Other(type);
  }

  private void optionalSize() {
    if (in.atHeading("ndims")) {
      size();
    }
  }

  private Size size() {
    if (!in.atHeading("ndims")) {
      return Size.of(in.count("rows"), in.count("columns"));
    }
    int[] lengths = new int[Math.min(in.count("ndims"), Size.MOST_DIMENSIONS + 1)];
    Arrays.setAll(lengths, i -> in.count());
    return Size.of(lengths);
  }
}
