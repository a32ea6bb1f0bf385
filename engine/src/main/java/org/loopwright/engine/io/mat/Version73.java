package org.loopwright.engine.io.mat;

import io.jhdf.exceptions.HdfException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.io.mat.Value.Cells;
import org.loopwright.engine.io.mat.Value.Handle;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.io.mat.Value.Other;
import org.loopwright.engine.io.mat.Value.Struct;
import org.loopwright.engine.io.mat.Value.Text;

/** Reads MAT-files of version 7.3, which are HDF5 files with attributes that name the classes. */
final class Version73 {
  private static final String CLASS = "MATLAB_class";
  private static final int REFERENCE_TYPE = 7;
  private static final int FUNCTION = 1;
  private static final int OPAQUE = 3;

  private final Hdf5File file;
  private final Hdf5Data data;
  private final Allowance allowance;
  private final Map<Long, Value> byAddress = new HashMap<>();

  private Version73(byte[] bytes, Allowance allowance) {
    this.allowance = allowance;
    file = new Hdf5File(bytes, allowance);
    data = new Hdf5Data(file, allowance);
  }

  static Workspace read(byte[] bytes, Allowance allowance) {
    try {
      return new Version73(bytes, allowance).workspace();
    } catch (HdfException | NegativeArraySizeException fault) {
      throw Faults.damaged("an array's header is corrupt");
    }
  }

  private Workspace workspace() {
    Map<String, Long> members = file.members(file.header(file.root()));
    Map<String, Value> variables = new LinkedHashMap<>();
    members.forEach(
        (name, address) -> {
          if (!name.startsWith("#")) {
            variables.put(name, value(address, 0));
          }
        });
    Long subsystem = members.get("#subsystem#");
    Long store = subsystem == null ? null : file.members(file.header(subsystem)).get("MCOS");
    return new Workspace(
        variables, store == null ? List.of() : cells(file.header(store), 0).items());
  }

  private Value value(long address, int depth) {
    Allowance.checkDepth(depth);
    Value value = byAddress.get(address);
    if (value == null) {
      allowance.keepValues(1);
      Hdf5Header header = file.header(address);
      value = header.isDataset() ? dataset(header, depth) : group(header, depth);
      byAddress.put(address, value);
    }
    return value;
  }

  private Value dataset(Hdf5Header header, int depth) {
    String className = header.text(CLASS);
    if (header.number("MATLAB_empty").orElse(0) != 0) {
      return empty(className, data.numbers(header));
    }
    if (header.type().getDataClass() == REFERENCE_TYPE) {
      return cells(header, depth);
    }
    Numeric numbers = data.numbers(header);
    if (header.number("MATLAB_object_decode").orElse(0) == OPAQUE) {
      return new Handle(className, numbers);
    }
    return className.equals("char") ? new Text(Names.of(numbers)) : numbers;
  }

  /** An empty array stores its dimensions in place of its numbers. */
  private static Value empty(String className, Numeric lengths) {
    Size size =
        Size.of(
            IntStream.rangeClosed(0, Size.MOST_DIMENSIONS)
                .limit(lengths.size().count())
                .map(lengths::integer)
                .toArray());
    if (className.equals("struct")) {
      return new Struct("", Size.of(0, 0), List.of());
    }
    Faults.require(size.count() == 0, "an array's numbers do not match its size");
    return switch (className) {
      case "char" -> new Text("");
      case "cell" -> new Cells(size, List.of());
      default -> new Numeric(size, index -> 0, null);
    };
  }

  private Cells cells(Hdf5Header header, int depth) {
    Size size = header.size();
    allowance.keep(16 * size.count());
    ByteBuffer addresses = data.bytes(header);
    List<Value> items = new ArrayList<>();
    for (long left = size.count(); left > 0; left--) {
      items.add(value(addresses.getLong(), depth + 1));
    }
    return new Cells(size, items);
  }

  private Value group(Hdf5Header header, int depth) {
    String className = header.text(CLASS);
    if (header.number("MATLAB_object_decode").orElse(0) == FUNCTION) {
      return new Other("function handle");
    }
    Map<String, Long> members = file.members(header);
    Map<String, Value> fields = new LinkedHashMap<>();
    members.forEach((name, address) -> fields.put(name, value(address, depth + 1)));
    Optional<Integer> sparseRows = header.number("MATLAB_sparse");
    if (sparseRows.isPresent()) {
      Numeric starts = part(fields, "jc");
      return Sparse.ofColumns(
          Size.of(sparseRows.get(), Math.toIntExact(starts.size().count() - 1)),
          starts,
          part(fields, "ir"),
          part(fields, "data"),
          allowance);
    }
    // The fields of a struct array are like cell arrays, but have no class.
    Map<String, Cells> columns = new LinkedHashMap<>();
    members.forEach(
        (name, address) -> {
          if (fields.get(name) instanceof Cells column
              && file.header(address).text(CLASS).isEmpty()) {
            columns.put(name, column);
          }
        });
    String objectClass = className.equals("struct") ? "" : className;
    return columns.size() == fields.size()
        ? Struct.ofColumns(objectClass, columns, allowance)
        : new Struct(objectClass, Size.SCALAR, List.of(fields));
  }

  private static Numeric part(Map<String, Value> fields, String name) {
    return fields.get(name) instanceof Numeric numbers ? numbers : Numeric.EMPTY;
  }
}
