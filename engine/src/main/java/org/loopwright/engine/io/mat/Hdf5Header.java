package org.loopwright.engine.io.mat;

import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.Message;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The messages that describe an HDF5 group or dataset. */
record Hdf5Header(List<Message> messages) {
  <T extends Message> Stream<T> all(Class<T> kind) {
    return messages.stream().filter(kind::isInstance).map(kind::cast);
  }

  <T extends Message> T get(Class<T> kind) {
    return all(kind)
        .findFirst()
        .orElseThrow(() -> Faults.damaged("an array's header is incomplete"));
  }

  boolean isDataset() {
    return all(DataLayoutMessage.class).findAny().isPresent();
  }

  DataType type() {
    return get(DataTypeMessage.class).getDataType();
  }

  /** The dimensions in MATLAB's order, which is the reverse of HDF5's. */
  Size size() {
    int[] stored = get(DataSpaceMessage.class).getDataSpace().getDimensions();
    return Size.of(
        IntStream.range(0, Math.max(2, stored.length))
            .map(i -> i < stored.length ? stored[stored.length - 1 - i] : 1)
            .toArray());
  }

  /** The text of an attribute, which is empty if it is absent. */
  String text(String name) {
    return attribute(name)
        .map(AttributeMessage::getDataBuffer)
        .map(data -> Names.of(data, 0, data.limit()))
        .orElse("");
  }

  /** The value of an integer attribute. */
  Optional<Integer> number(String name) {
    return attribute(name)
        .filter(found -> found.getDataBuffer() != null)
        .map(
            found ->
                (int)
                    Hdf5Data.view(found.getDataType(), found.getDataBuffer(), 0, 0)
                        .applyAsDouble(0));
  }

  private Optional<AttributeMessage> attribute(String name) {
    return all(AttributeMessage.class).filter(found -> found.getName().equals(name)).findFirst();
  }
}
