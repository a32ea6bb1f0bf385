package org.loopwright.engine.io.mat;

import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.FilterPipelineMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.io.mat.Value.Numeric;

/** Fetches the contents of HDF5 datasets, and unpacks them within the allowance. */
final class Hdf5Data {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int CHECKSUM = 3;

  private final Hdf5File file;
  private final Allowance allowance;

  Hdf5Data(Hdf5File file, Allowance allowance) {
    this.file = file;
    this.allowance = allowance;
  }

  Numeric numbers(Hdf5Header dataset) {
    ByteBuffer data = bytes(dataset);
    int stride = dataset.type().getSize();
    if (!(dataset.type() instanceof CompoundDataType complex)) {
      return new Numeric(dataset.size(), view(dataset.type(), data, 0, stride), null);
    }
    List<LongToDoubleFunction> parts =
        complex.getMembers().stream()
            .map(part -> view(part.getDataType(), data, part.getOffset(), stride))
            .toList();
    Faults.require(
        parts.size() == 2
            && complex.getMembers().stream()
                .allMatch(
                    part ->
                        part.getOffset() >= 0
                            && part.getOffset() <= stride - part.getDataType().getSize()),
        "complex numbers do not have two parts");
    return new Numeric(dataset.size(), parts.get(0), parts.get(1));
  }

  static LongToDoubleFunction view(DataType type, ByteBuffer data, int offset, int stride) {
    List<NumberType> candidates =
        type instanceof FixedPoint integer
            ? integer.isSigned()
                ? List.of(NumberType.INT8, NumberType.INT16, NumberType.INT32, NumberType.INT64)
                : List.of(NumberType.UINT8, NumberType.UINT16, NumberType.UINT32, NumberType.UINT64)
            : type instanceof FloatingPoint
                ? List.of(NumberType.SINGLE, NumberType.DOUBLE)
                : List.of();
    return candidates.stream()
        .filter(number -> number.bytes() == type.getSize())
        .findFirst()
        .orElseThrow(() -> Faults.foreignHdf5("an HDF5 data type other than MATLAB's"))
        .view(data.duplicate().order(((OrderedDataType) type).getByteOrder()), offset, stride);
  }

  ByteBuffer bytes(Hdf5Header dataset) {
    int width = dataset.type().getSize();
    Faults.require(width > 0 && width <= 16, "numbers have an unknown type");
    long length = dataset.size().count() * width;
    DataLayoutMessage layout = dataset.get(DataLayoutMessage.class);
    if (length == 0) {
      return ByteBuffer.allocate(0);
    }
    if (layout instanceof CompactDataLayoutMessage compact) {
      ByteBuffer data = compact.getDataBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
      Faults.require(data.limit() == length, "an array's numbers do not match its size");
      return data;
    }
    if (layout instanceof ContiguousDataLayoutMessage contiguous) {
      return file.at(contiguous.getAddress(), length);
    }
    if (layout instanceof ChunkedDataLayoutMessage chunked) {
      allowance.unpack(length);
      return ByteBuffer.wrap(assemble(dataset, chunked, (int) length))
          .order(ByteOrder.LITTLE_ENDIAN);
    }
    throw Faults.foreignHdf5("an HDF5 layout other than MATLAB's");
  }

  /** Chunks that were never written stay zero. */
  private byte[] assemble(Hdf5Header dataset, ChunkedDataLayoutMessage layout, int length) {
    int width = dataset.type().getSize();
    int[] whole = dataset.get(DataSpaceMessage.class).getDataSpace().getDimensions();
    int[] chunk = layout.getChunkDimensions();
    Faults.require(
        chunk.length == whole.length
            && chunk.length > 0
            && Arrays.stream(chunk).allMatch(side -> side > 0),
        "an array's chunks do not fit it");
    long chunkBytes =
        new Size(IntStream.concat(Arrays.stream(chunk), IntStream.of(width)).boxed().toList())
            .count();
    allowance.borrow(2 * chunkBytes);
    List<Integer> filters =
        dataset
            .all(FilterPipelineMessage.class)
            .flatMap(pipeline -> pipeline.getFilters().stream())
            .map(FilterPipelineMessage.FilterInfo::getId)
            .toList();
    Faults.require(filters.size() <= 3, "an array has too many filters");
    byte[] all = new byte[length];
    if (layout.getBTreeAddress() != Hdf5File.UNDEFINED) {
      file.forEachLeaf(
          layout.getBTreeAddress(),
          16 + 8 * chunk.length,
          (key, address) -> {
            allowance.compute(20_000 + 8.0 * chunkBytes * (1 + chunk.length / 4.0));
            ByteBuffer data =
                decode(
                    file.at(address, key.getInt(0)),
                    filters,
                    key.getInt(4),
                    (int) chunkBytes,
                    width);
            int[] corner =
                IntStream.range(0, chunk.length)
                    .map(i -> Math.toIntExact(key.getLong(8 + 8 * i)))
                    .toArray();
            new Placement(whole, chunk, corner, width).copy(data, all, 0, 0, 0);
          });
    }
    return all;
  }

  private static ByteBuffer decode(
      ByteBuffer stored, List<Integer> filters, int skipped, int length, int width) {
    ByteBuffer data = stored;
    for (int i = filters.size() - 1; i >= 0; i--) {
      if ((skipped >> i & 1) == 0) {
        int checksum = filters.subList(0, i).contains(CHECKSUM) ? 4 : 0;
        data =
            switch (filters.get(i)) {
              case DEFLATE -> ByteBuffer.wrap(Unpacking.zlib(data, length + checksum));
              case SHUFFLE -> unshuffled(data, width, length + checksum);
              case CHECKSUM -> checked(data);
              default -> throw Faults.foreignHdf5("a kind of compression other than MATLAB's");
            };
      }
    }
    Faults.require(data.limit() == length, "an array's chunks do not fit it");
    return data;
  }

  private static ByteBuffer unshuffled(ByteBuffer data, int width, int length) {
    Faults.require(data.limit() == length, "an array's chunks do not fit it");
    int count = length / width;
    byte[] plain = new byte[length];
    for (int i = 0; i < length; i++) {
      plain[i] = data.get(i < count * width ? i % width * count + i / width : i);
    }
    return ByteBuffer.wrap(plain);
  }

  /** Verifies and removes a Fletcher-32 checksum. */
  private static ByteBuffer checked(ByteBuffer data) {
    int length = data.limit() - 4;
    int stored = data.duplicate().order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    int low = 0;
    int high = 0;
    for (int i = 0; i < length; i += 2) {
      low =
          (low + (data.get(i) & 0xff) * 256 + (i + 1 < length ? data.get(i + 1) & 0xff : 0))
              % 0xffff;
      high = (high + low) % 0xffff;
    }
    Faults.require(
        low == (stored & 0xffff) % 0xffff && high == (stored >>> 16) % 0xffff,
        "a checksum is wrong");
    return data.slice(0, length);
  }

  /** Where a chunk lies in its array. It may overhang the far edges. */
  private static final class Placement {
    private final int[] whole;
    private final int[] chunk;
    private final int[] corner;
    private final int width;

    Placement(int[] whole, int[] chunk, int[] corner, int width) {
      this.whole = whole;
      this.chunk = chunk;
      this.corner = corner;
      this.width = width;
    }

    void copy(ByteBuffer data, byte[] all, int axis, int fromOuter, int toOuter) {
      Faults.require(
          corner[axis] >= 0 && corner[axis] < whole[axis], "an array's chunks do not fit it");
      int count = Math.min(chunk[axis], whole[axis] - corner[axis]);
      int from = fromOuter * chunk[axis];
      int to = toOuter * whole[axis] + corner[axis];
      if (axis == whole.length - 1) {
        data.get(from * width, all, to * width, count * width);
        return;
      }
      for (int i = 0; i < count; i++) {
        copy(data, all, axis + 1, from + i, to + i);
      }
    }
  }
}
