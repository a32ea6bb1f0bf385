package org.loopwright.engine.io.mat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.MeasuredResponse;

class BadFilesTest {
  /** Raise it with -Dmat.mutations for a long run. */
  private static final int MUTATIONS = Integer.getInteger("mat.mutations", 150);

  private static final int[] EXTREMES = {
    0, 1, -1, 8, 14, 0xffff, 1 << 20, 1 << 27, Integer.MAX_VALUE, Integer.MIN_VALUE
  };

  private static void assertRefused(byte[] bytes, String cause) {
    assertThatThrownBy(() -> MatFiles.read(bytes))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  private static byte[] text(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "octave-v4.mat; version 4",
        "octave-nothing.mat; It has captured (1×1), A (2×2).",
        "octave-nothing.mat; num, den",
        "hdf5-link.mat; links to other",
        "hdf5-external.mat; data in other files",
        "hdf5-vast.mat; unpacks to more than 64 MiB",
        "hdf5-cycle.mat; nested more than 32"
      })
  void givesTheCause(String file, String cause) {
    assertRefused(Saved.bytes(file), cause);
  }

  @Test
  void recognizesNothingElse() {
    Stream.of(
            new byte[0],
            new byte[500],
            new byte[] {0x1f, (byte) 0x8b, 8},
            text("{\"A\": [[1]]}"),
            text("# name: bench\n1,2,3\n"),
            Saved.bytes("octave-v4.mat"))
        .forEach(bytes -> assertThat(MatFiles.recognizes(bytes)).isFalse());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scipy-plain.mat",
        "objects-v7.mat",
        "objects-v73.mat",
        "octave-plain.txt.gz",
        "octave-objects.txt"
      })
  void noticesThatAFileIsCutShort(String file) {
    byte[] bytes = Saved.bytes(file);
    assertRefused(Arrays.copyOf(bytes, bytes.length * 3 / 4), "damaged");
  }

  @Test
  void refusesWhatIsTooLargeBeforeTakingMemory() throws IOException {
    assertRefused(
        Arrays.copyOf(Saved.bytes("scipy-plain.mat"), (int) Limits.FILE_BYTES + 1),
        "more than 64 MiB");
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(Saved.bytes("octave-plain.txt"));
      for (int megabytes = 0; megabytes < 65; megabytes++) {
        out.write(new byte[1 << 20]);
      }
    }
    assertRefused(packed.toByteArray(), "unpacks to more than 64 MiB");
    assertRefused(
        text("# name: A\n# type: matrix\n# rows: 2000000000\n# columns: 2000000000\n1\n"),
        "cut short");
    String cell = "# name: c\n# type: cell\n# rows: 1\n# columns: ";
    assertRefused(text((cell + "1\n").repeat(10_000)), "nested more than 32");
    assertRefused(
        text(cell + "400000\n" + "# name: e\n# type: bool\n1\n".repeat(400_000)), "too large");
  }

  @Test
  void countsTheValuesOfAResponseBeforeReadingThem() {
    String field =
        "# name: %s\n# type: cell\n# rows: 1\n# columns: 1\n# name: e\n# type: range\n1 %d 1\n";
    String file =
        "# name: f\n# type: class\n# classname: frd\n# length: 3\n"
            + field.formatted("tsam", 1)
            + field.formatted("H", 1)
            + field.formatted("w", 2_000_000_000);
    Saved.assertUnusable(
        Saved.byName(text(file)).get("f"), MeasuredResponse.MOST_VALUES + " values");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "octave-plain.txt",
        "octave-plain.txt.gz",
        "octave-plain-v6.mat",
        "octave-extras.txt",
        "octave-objects.txt",
        "octave-objects-v6.mat",
        "scipy-plain.mat",
        "scipy-forms.mat",
        "hdf5-plain.mat",
        "hdf5-chunks.mat",
        "objects-v7.mat",
        "objects-big-endian.mat",
        "objects-v73.mat"
      })
  void anyMutationEndsInAResultOrAnInputException(String file) {
    byte[] original = Saved.bytes(file);
    for (int seed = 0; seed < MUTATIONS; seed++) {
      byte[] bytes =
          mutated(original, new Random(seed * 0x9e3779b97f4a7c15L), file.endsWith(".txt"));
      String which = file + " with seed " + seed;
      assertTimeoutPreemptively(Duration.ofSeconds(20), () -> readOrRefuse(bytes, which), which);
    }
  }

  private static void readOrRefuse(byte[] bytes, String which) {
    try {
      boolean recognized = MatFiles.recognizes(bytes);
      assertThat(MatFiles.read(bytes)).isNotEmpty();
      assertThat(recognized).isTrue();
    } catch (InputException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    } catch (RuntimeException crash) {
      throw new AssertionError(which, crash);
    }
  }

  private static byte[] mutated(byte[] original, Random random, boolean isText) {
    if (isText && random.nextBoolean()) {
      List<String> numbers =
          List.of("0", "2", "-1", "1e308", "1e-320", "NaN", "1500", "2000000000");
      return text(
          Pattern.compile("[0-9]+")
              .matcher(new String(original, StandardCharsets.UTF_8))
              .replaceAll(
                  number ->
                      random.nextInt(100) == 0
                          ? numbers.get(random.nextInt(numbers.size()))
                          : number.group()));
    }
    byte[] bytes = original.clone();
    ByteBuffer words =
        ByteBuffer.wrap(bytes)
            .order(random.nextBoolean() ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(bytes.length - 8);
      switch (random.nextInt(4)) {
        case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        case 1 -> bytes[at] = (byte) random.nextInt(256);
        case 2 -> words.putInt(at & -4, EXTREMES[random.nextInt(EXTREMES.length)]);
        default ->
            System.arraycopy(original, random.nextInt(bytes.length - 8) & -8, bytes, at & -8, 8);
      }
    }
    return random.nextInt(20) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }
}
