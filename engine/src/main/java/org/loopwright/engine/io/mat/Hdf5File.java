package org.loopwright.engine.io.mat;

import io.jhdf.Superblock;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.Message;
import io.jhdf.object.message.SymbolTableMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.loopwright.engine.io.mat.Value.Text;

/**
 * Finds the groups and datasets in the classic HDF5 layout, which MATLAB writes.
 *
 * <p>jHDF decodes the messages. The addresses between them are followed here, where each step is
 * charged to the allowance, so that a cycle ends and no other file is ever opened.
 */
final class Hdf5File {
  static final long UNDEFINED = -1;

  /** Addresses count from the superblock, which follows MATLAB's header. */
  private static final int BASE = 512;

  private static final int DATA_TYPE = 3;
  private static final int EXTERNAL_STORAGE = 7;
  private static final int ATTRIBUTE = 12;
  private static final int CONTINUATION = 16;

  /** Dataspace, link info, data type, link, layout, filters, attribute and symbol table. */
  private static final Set<Integer> NEEDED = Set.of(1, 2, DATA_TYPE, 6, 8, 11, ATTRIBUTE, 17);

  /** jHDF decodes types by recursion, so their length must bound its depth. */
  private static final int MOST_TYPE_BYTES = 256;

  private static final int MOST_MESSAGES = 4096;
  private static final int SYMBOL_BYTES = 40;
  private static final int OPERATIONS_PER_READ = 2000;

  private final ByteBuffer bytes;
  private final Allowance allowance;
  private final SealedStorage storage;
  private final long root;

  Hdf5File(byte[] file, Allowance allowance) {
    this.allowance = allowance;
    bytes = ByteBuffer.wrap(file);
    ByteBuffer start = at(0, 96);
    Faults.require(start.getLong(0) == 0x0a1a0a0d46444889L, "its HDF5 signature is missing");
    int version = start.get(8);
    if (version < 0 || version > 1 || start.get(13) != 8 || start.get(14) != 8) {
      throw Faults.foreignHdf5("an HDF5 layout other than MATLAB's");
    }
    storage = new SealedStorage(Superblock.readSuperblock(at(0, 100)));
    root = start.getLong(64 + 4 * version);
  }

  long root() {
    return root;
  }

  /** A view of some bytes of the file. */
  ByteBuffer at(long address, long length) {
    Faults.require(
        address >= 0
            && length >= 0
            && length <= bytes.limit()
            && address <= bytes.limit() - BASE - length,
        "it is cut short, or points beyond its end");
    allowance.compute(OPERATIONS_PER_READ + 8.0 * length);
    return bytes.slice(BASE + (int) address, (int) length).order(ByteOrder.LITTLE_ENDIAN);
  }

  Hdf5Header header(long address) {
    ByteBuffer prefix = at(address, 16);
    Faults.require(prefix.get(0) == 1, "an array's header is of an unknown kind");
    int count = prefix.getChar(2);
    Faults.require(count <= MOST_MESSAGES, "an array's header is too long");
    allowance.compute((double) count * OPERATIONS_PER_READ);
    Deque<ByteBuffer> blocks = new ArrayDeque<>(List.of(at(address + 16, prefix.getInt(8))));
    List<Message> messages = new ArrayList<>();
    while (count > 0 && !blocks.isEmpty()) {
      ByteBuffer block = blocks.remove();
      for (int at = 0; count > 0 && at + 8 <= block.limit(); count--) {
        ByteBuffer message =
            block.slice(at, 8 + block.getChar(at + 2)).order(ByteOrder.LITTLE_ENDIAN);
        at += message.limit();
        if (message.getChar(0) == CONTINUATION) {
          blocks.add(at(message.getLong(8), message.getLong(16)));
        } else if (isNeeded(message)) {
          messages.add(Message.readObjectHeaderV1Message(message, storage));
        }
      }
    }
    return new Hdf5Header(messages);
  }

  private static boolean isNeeded(ByteBuffer message) {
    int kind = message.getChar(0);
    if (kind == EXTERNAL_STORAGE) {
      throw Faults.foreignHdf5("data in other files");
    }
    int typeBytes =
        kind == DATA_TYPE ? message.limit() : kind == ATTRIBUTE ? message.getChar(12) : 0;
    if (typeBytes > MOST_TYPE_BYTES) {
      throw Faults.foreignHdf5("an HDF5 data type other than MATLAB's");
    }
    return NEEDED.contains(kind);
  }

  /** The addresses of a group's members, in the order of their names, as HDF5 lists them. */
  Map<String, Long> members(Hdf5Header group) {
    if (group
        .all(LinkInfoMessage.class)
        .anyMatch(links -> links.getFractalHeapAddress() != UNDEFINED)) {
      throw Faults.foreignHdf5("an HDF5 layout other than MATLAB's");
    }
    Map<String, Long> members = new TreeMap<>();
    for (LinkMessage link : group.all(LinkMessage.class).toList()) {
      if (link.getLinkType() != LinkMessage.LinkType.HARD) {
        throw Faults.foreignHdf5("links to other places or files");
      }
      allowance.keepValues(1);
      String name = link.getLinkName();
      members.put(
          name.substring(0, Math.min(name.length(), Text.MOST_CHARACTERS)),
          link.getHardLinkAddress());
    }
    group.all(SymbolTableMessage.class).forEach(table -> addSymbols(table, members));
    return members;
  }

  private void addSymbols(SymbolTableMessage table, Map<String, Long> members) {
    ByteBuffer heap = signed(table.getLocalHeapAddress(), 32, "HEAP");
    ByteBuffer names = at(heap.getLong(24), heap.getLong(8));
    forEachLeaf(
        table.getBTreeAddress(),
        8,
        (key, node) -> {
          int count = signed(node, 8, "SNOD").getChar(6);
          ByteBuffer symbols = at(node + 8, (long) count * SYMBOL_BYTES);
          allowance.keepValues(count);
          for (int at = 0; at < symbols.limit(); at += SYMBOL_BYTES) {
            long address = symbols.getLong(at + 8);
            if (address == UNDEFINED) {
              throw Faults.foreignHdf5("links to other places or files");
            }
            int name = Math.toIntExact(symbols.getLong(at));
            members.put(Names.of(names, name, names.limit() - name), address);
          }
        });
  }

  /** Visits the key and the address of each leaf of a B-tree. */
  void forEachLeaf(long tree, int keyBytes, BiConsumer<ByteBuffer, Long> visitor) {
    descend(tree, keyBytes, Byte.MAX_VALUE, visitor);
  }

  private void descend(
      long address, int keyBytes, int levelAbove, BiConsumer<ByteBuffer, Long> visitor) {
    ByteBuffer node = signed(address, 8, "TREE");
    int level = node.get(5);
    Faults.require(level >= 0 && level < levelAbove, "an index runs in a circle");
    ByteBuffer entries = at(address + 24, node.getChar(6) * (keyBytes + 8L));
    for (int at = 0; at < entries.limit(); at += keyBytes + 8) {
      long child = entries.getLong(at + keyBytes);
      if (level == 0) {
        visitor.accept(entries.slice(at, keyBytes).order(ByteOrder.LITTLE_ENDIAN), child);
      } else {
        descend(child, keyBytes, level, visitor);
      }
    }
  }

  private ByteBuffer signed(long address, int length, String signature) {
    ByteBuffer block = at(address, length);
    Faults.require(Names.of(block, 0, 4).equals(signature), "an index is corrupt");
    return block;
  }
}
