package org.loopwright.engine.io.mat;

import io.jhdf.Superblock;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.loopwright.engine.model.InputException;

/** Tells jHDF the file's superblock, and lets it read nothing but the bytes that it is handed. */
record SealedStorage(Superblock superblock) implements HdfBackingStorage {
  @Override
  public Superblock getSuperblock() {
    return superblock;
  }

  @Override
  public int getSizeOfOffsets() {
    return superblock.getSizeOfOffsets();
  }

  @Override
  public int getSizeOfLengths() {
    return superblock.getSizeOfLengths();
  }

  @Override
  public long getUserBlockSize() {
    return superblock.getBaseAddressByte();
  }

  @Override
  public ByteBuffer readBufferFromAddress(long address, int length) {
    throw refusal();
  }

  @Override
  public ByteBuffer map(long address, long length) {
    throw refusal();
  }

  @Override
  public ByteBuffer mapNoOffset(long address, long length) {
    throw refusal();
  }

  @Override
  public FileChannel getFileChannel() {
    throw refusal();
  }

  @Override
  public long size() {
    return 0;
  }

  @Override
  public boolean inMemory() {
    return true;
  }

  @Override
  public void close() {}

  private static InputException refusal() {
    return Faults.foreignHdf5("shared HDF5 messages");
  }
}
