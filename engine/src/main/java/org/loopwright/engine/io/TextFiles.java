package org.loopwright.engine.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.loopwright.engine.model.InputException;

/** The one place where text is read from and written to disk. */
final class TextFiles {
  private static final long MOST_BYTES = 256L << 20;

  private TextFiles() {}

  /** Reads UTF-8, UTF-16 or, failing those, Windows-1252, with or without a byte-order mark. */
  static String read(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw new InputException("", "it is a folder, not a file");
      }
      if (Files.size(file) > MOST_BYTES) {
        throw new InputException("", "the file is larger than " + (MOST_BYTES >> 20) + " MiB");
      }
      String text = decode(Files.readAllBytes(file));
      return text.startsWith("\ufeff") ? text.substring(1) : text;
    } catch (IOException failure) {
      throw new InputException(
          "",
          failure instanceof NoSuchFileException
              ? "there is no such file"
              : "the file cannot be read: " + cause(failure));
    }
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2
        && (bytes[0] == 0 || (bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff))) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    if (bytes.length >= 2
        && (bytes[1] == 0 || (bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe))) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUnicode) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** Writes beside the file and then renames, so that a failure leaves the old file whole. */
  static void write(Path file, String text) {
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      if (Files.isDirectory(target)) {
        throw new InputException("", "it is a folder, not a file");
      }
      Path draft =
          target.resolveSibling("." + target.getFileName() + "." + UUID.randomUUID() + ".tmp");
      try {
        try (FileChannel channel =
            FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
          ByteBuffer bytes = StandardCharsets.UTF_8.encode(text);
          while (bytes.hasRemaining()) {
            channel.write(bytes);
          }
          channel.force(true);
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException failure) {
      throw new InputException("", "the file cannot be written: " + cause(failure));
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
