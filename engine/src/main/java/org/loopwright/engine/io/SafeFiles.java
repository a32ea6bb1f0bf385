package org.loopwright.engine.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.UUID;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.model.InputException;

/**
 * The one place where files are read and written. Both throw {@link InputException} with the cause.
 */
public final class SafeFiles {
  private static final String DRAFT = ".loopwright-draft-";
  private static final Duration ABANDONED = Duration.ofHours(1);

  private SafeFiles() {}

  /** Reads no more than the limit, even from a device or a pipe. */
  static byte[] read(Path file) {
    requireNoFolder(file);
    try (InputStream stream = Files.newInputStream(file)) {
      boolean plain = Files.isRegularFile(file);
      byte[] bytes = plain ? new byte[0] : stream.readNBytes((int) Limits.FILE_BYTES);
      if (plain ? Files.size(file) > Limits.FILE_BYTES : stream.read() >= 0) {
        throw new InputException(
            "", "the file is larger than " + (Limits.FILE_BYTES >> 20) + " MiB");
      }
      return plain ? Files.readAllBytes(file) : bytes;
    } catch (IOException failure) {
      throw new InputException(
          "",
          failure instanceof NoSuchFileException
              ? "there is no such file"
              : "the file cannot be read: " + cause(failure));
    }
  }

  /**
   * Writes beside the file and then renames, so that a failure or a crash leaves the old file
   * whole. Returns the file.
   */
  public static Path write(Path file, byte[] content) {
    try {
      boolean exists = Files.exists(file);
      Path target = exists ? file.toRealPath() : file.toAbsolutePath();
      requireNoFolder(target);
      if (exists && !(Files.isRegularFile(target) && Files.isWritable(target))) {
        throw new InputException(
            "", "the file cannot be written: it is read-only, or no plain file");
      }
      Path draft = target.resolveSibling(DRAFT + UUID.randomUUID());
      try {
        try (FileChannel channel =
            FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
          if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            keepPermissions(target, draft);
          }
          for (ByteBuffer bytes = ByteBuffer.wrap(content); bytes.hasRemaining(); ) {
            channel.write(bytes);
          }
          channel.force(true);
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      removeAbandonedDrafts(Objects.requireNonNull(target.getParent()));
      return file;
    } catch (IOException failure) {
      throw new InputException("", "the file cannot be written: " + cause(failure));
    }
  }

  /** Returns false on a file system that has none to keep. */
  private static boolean keepPermissions(Path from, Path to) {
    try {
      Files.setPosixFilePermissions(to, Files.getPosixFilePermissions(from));
      return true;
    } catch (IOException unsupported) {
      return false;
    }
  }

  /**
   * Those of saves that were killed. The new file is in place by now, so a failure here is none.
   */
  private static boolean removeAbandonedDrafts(Path folder) {
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, DRAFT + "*")) {
      for (Path draft : drafts) {
        if (Files.getLastModifiedTime(draft).toInstant().plus(ABANDONED).isBefore(Instant.now())) {
          Files.deleteIfExists(draft);
        }
      }
      return true;
    } catch (IOException | DirectoryIteratorException inUse) {
      return false;
    }
  }

  private static void requireNoFolder(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException("", "it is a folder, not a file");
    }
  }

  private static String cause(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission is denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "its folder does not exist";
    }
    return String.valueOf(
        failure instanceof FileSystemException system && system.getReason() != null
            ? system.getReason()
            : failure.getMessage());
  }
}
