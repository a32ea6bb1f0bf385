package org.loopwright.engine.io.mat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.loopwright.engine.io.mat.Value.Cells;
import org.loopwright.engine.io.mat.Value.Handle;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.io.mat.Value.Other;
import org.loopwright.engine.io.mat.Value.Struct;
import org.loopwright.engine.io.mat.Value.Text;

/**
 * Reads MAT-files of versions 5 to 7, as MathWorks' "MAT-File Format" describes them. Numbers stay
 * where they are in the file, and no declared size is believed beyond the bytes that are there.
 */
final class Version5 {
  static final int HEADER_BYTES = 128;
  private static final int SUBSYSTEM_OFFSET_AT = 116;
  private static final int COMPLEX = 0x800;
  private static final int LOGICAL = 0x200;

  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int OBJECT = 3;
  private static final int CHAR = 4;
  private static final int SPARSE = 5;
  private static final int FUNCTION = 16;
  private static final int OPAQUE = 17;

  private record Variable(String name, Value value) {}

  private final Allowance allowance;

  private Version5(Allowance allowance) {
    this.allowance = allowance;
  }

  static Workspace read(byte[] bytes, Allowance allowance) {
    Version5 reader = new Version5(allowance);
    ByteBuffer in =
        ByteBuffer.wrap(bytes)
            .order(bytes[HEADER_BYTES - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    long subsystemOffset = in.getLong(SUBSYSTEM_OFFSET_AT);
    Map<String, Value> variables = new LinkedHashMap<>();
    List<Value> objectCells = List.of();
    in.position(HEADER_BYTES);
    while (in.hasRemaining()) {
      boolean isSubsystem = in.position() == subsystemOffset;
      ByteBuffer source = reader.unpacked(in);
      if (isSubsystem) {
        objectCells = reader.objectCells(Element.next(source).data());
      } else {
        allowance.keepValues(1);
        Variable variable = reader.array(source, 0);
        if (!variable.name.isEmpty()) {
          variables.put(variable.name, variable.value);
        }
      }
    }
    return new Workspace(variables, objectCells);
  }

  /** Where the next variable is to be read: in the file itself, unless it is compressed. */
  private ByteBuffer unpacked(ByteBuffer in) {
    Faults.require(in.remaining() >= 8, "it is cut short");
    return in.getInt(in.position()) == Element.COMPRESSED
        ? ByteBuffer.wrap(Unpacking.zlib(Element.next(in).data(), allowance)).order(in.order())
        : in;
  }

  /** The subsystem is an array of bytes that holds a short header and a struct of object stores. */
  private List<Value> objectCells(ByteBuffer in) {
    for (int flagsSizeAndName = 0; flagsSizeAndName < 3; flagsSizeAndName++) {
      Element.next(in);
    }
    ByteBuffer inner = Element.next(in).data().position(8);
    return array(inner, 0).value instanceof Struct stores
            && stores.elements().size() == 1
            && stores.elements().get(0).get("MCOS") instanceof Handle store
            && store.reference() instanceof Cells cells
        ? cells.items()
        : List.of();
  }

  /** Reads on to where the parts end, since Octave overstates the length of objects and texts. */
  private Variable array(ByteBuffer in, int depth) {
    Allowance.checkDepth(depth);
    Faults.require(in.remaining() >= 8, "it is cut short");
    Faults.require(in.getInt() == Element.ARRAY, "something else stands where an array should");
    long statedEnd = Integer.toUnsignedLong(in.getInt()) + in.position();
    if (statedEnd == in.position()) {
      return new Variable("", Numeric.EMPTY);
    }
    int flags = Element.next(in).data().getInt();
    if ((flags & 0xff) == OPAQUE) {
      String name = Element.next(in).text();
      boolean isMatlabClass = Element.next(in).text().equals("MCOS");
      String className = Element.next(in).text();
      return new Variable(
          name,
          isMatlabClass ? new Handle(className, child(in, depth)) : skip(in, statedEnd, className));
    }
    Numeric lengths = Element.next(in).numbers();
    Size size =
        Size.of(
            IntStream.range(0, lengths.size().rows())
                .limit(Size.MOST_DIMENSIONS + 1)
                .map(lengths::integer)
                .toArray());
    String name = Element.next(in).text();
    return new Variable(
        name,
        switch (flags & 0xff) {
          case CELL -> cells(in, size, depth);
          case STRUCT -> struct(in, "", size, depth);
          case OBJECT -> struct(in, Element.next(in).text(), size, depth);
          case CHAR -> new Text(in.position() < statedEnd ? Element.next(in).text() : "");
          case SPARSE -> sparse(in, size, flags);
          case FUNCTION -> skip(in, statedEnd, "function handle");
          default ->
              isSparseLogical(in, statedEnd, flags)
                  ? sparse(in, size, flags)
                  : numeric(in, size, flags);
        });
  }

  private Value child(ByteBuffer in, int depth) {
    allowance.keepValues(1);
    return array(in, depth + 1).value;
  }

  private Cells cells(ByteBuffer in, Size size, int depth) {
    List<Value> items = new ArrayList<>();
    for (long left = size.count(); left > 0; left--) {
      items.add(child(in, depth));
    }
    return new Cells(size, items);
  }

  private Struct struct(ByteBuffer in, String className, Size size, int depth) {
    int width = Element.next(in).numbers().integer(0);
    ByteBuffer packedNames = Element.next(in).data();
    int count = width <= 0 ? 0 : packedNames.limit() / width;
    allowance.keepValues(count + size.count());
    List<String> names =
        IntStream.range(0, count).mapToObj(i -> Names.of(packedNames, i * width, width)).toList();
    List<Map<String, Value>> elements = new ArrayList<>();
    for (long left = size.count(); left > 0; left--) {
      Map<String, Value> fields = new LinkedHashMap<>();
      names.forEach(name -> fields.put(name, child(in, depth)));
      elements.add(fields);
    }
    return new Struct(className, size, elements);
  }

  private static Other skip(ByteBuffer in, long end, String description) {
    Faults.require(end >= in.position() && end <= in.limit(), "it is cut short");
    in.position((int) end);
    return new Other(description);
  }

  /** Octave marks a sparse logical matrix as a full one, but gives it more parts. */
  private static boolean isSparseLogical(ByteBuffer in, long statedEnd, int flags) {
    ByteBuffer ahead = in.duplicate().order(in.order());
    Element.next(ahead);
    return (flags & LOGICAL) != 0 && ahead.position() < statedEnd;
  }

  private static Numeric numeric(ByteBuffer in, Size size, int flags) {
    Numeric entries = entries(in, flags);
    Faults.require(
        entries.size().count() == size.count(), "an array's numbers do not match its size");
    return new Numeric(size, entries.re(), entries.im());
  }

  private Numeric sparse(ByteBuffer in, Size size, int flags) {
    Numeric rows = Element.next(in).numbers();
    Numeric starts = Element.next(in).numbers();
    Numeric stored = entries(in, flags);
    // MATLAB tags the bytes of a logical matrix as doubles, but every stored entry is true.
    Numeric entries = (flags & LOGICAL) != 0 ? new Numeric(rows.size(), index -> 1, null) : stored;
    return Sparse.ofColumns(size, starts, rows, entries, allowance);
  }

  private static Numeric entries(ByteBuffer in, int flags) {
    Numeric re = Element.next(in).numbers();
    if ((flags & COMPLEX) == 0) {
      return re;
    }
    Numeric im = Element.next(in).numbers();
    Faults.require(im.size().equals(re.size()), "real and imaginary parts differ in number");
    return new Numeric(re.size(), re.re(), im.re());
  }
}
