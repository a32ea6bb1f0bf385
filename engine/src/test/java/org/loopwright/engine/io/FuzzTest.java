package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.io.table.Table;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;

/** Seeded damage to every text that we parse, in a process whose heap is 256 MiB. */
class FuzzTest {
  private static final List<String> PIECES =
      List.of(
          "",
          ",",
          ";",
          "\"",
          "\n",
          "\t",
          "-",
          "e999",
          "e-999",
          "0",
          "999999999",
          "NaN",
          "[",
          "]",
          "{",
          "}",
          "(",
          ")",
          "^200",
          "null",
          "\u0000",
          ".",
          "s",
          "where",
          "=",
          "[".repeat(3000),
          "(".repeat(3000),
          "1,".repeat(30_000));

  @Test
  void damagedAndOversizedInputEndsInAResultOrARefusal(@TempDir Path folder)
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    assertThat(
            Fixtures.execute(
                folder,
                java,
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                FuzzTest.class.getName(),
                "600"))
        .endsWith("done\n");
  }

  public static void main(String[] arguments) throws IOException, URISyntaxException {
    int tries = Integer.parseInt(arguments[0]);
    for (String form : TableTest.forms().toList()) {
      fuzz(
          form,
          tries / 6,
          text -> {
            Table table = Table.parse(text, Optional.empty());
            table.response(table.detected(), OptionalInt.empty());
          });
    }
    fuzz(TableTest.forms().findFirst().orElseThrow(), tries / 6, text -> read("fitted.csv", text));
    fuzz(
        Files.readString(Path.of(FuzzTest.class.getResource("/projects/version-2.json").toURI()))
            .replaceAll("\\s+", " "),
        tries,
        ProjectFile::parse);
    fuzz(
        "[k(s+3)/(s^2+2s+sqrt(9)), 0; 1/s, -2e3/(s+pi)] where k = 2",
        tries,
        text -> ExpressionParser.parse(text, 0));
    fuzz("[1 2.5; -3e2 4]", tries, MatrixText::parse);
    fuzz("0, -1±2j, 3e2", tries, text -> RootsText.parse(text, "poles"));
    for (String piece : List.of("[],", "0.5,", "\"a\",", "{},")) {
      readLargest("large.json", "{\"A\": [", piece);
    }
    for (String piece : List.of("1,2,3\n", "\n", "x\n", "1,")) {
      readLargest("large.csv", "Hz,dB,deg\n", piece);
    }
    System.out.println("done");
  }

  private static void readLargest(String name, String head, String piece) throws IOException {
    try (Writer writer = Files.newBufferedWriter(Path.of(name))) {
      writer.write(head);
      for (long size = head.length();
          size + piece.length() <= Limits.FILE_BYTES;
          size += piece.length()) {
        writer.write(piece);
      }
    }
    attempt(piece, () -> ProjectFile.read(Path.of(name)));
  }

  private static void read(String name, String text) {
    ProjectFile.read(SafeFiles.write(Path.of(name), text.getBytes(StandardCharsets.UTF_8)));
  }

  private static void fuzz(String sample, int tries, Consumer<String> parser) {
    SplittableRandom random = new SplittableRandom(sample.hashCode());
    for (int i = 0; i < tries; i++) {
      StringBuilder text = new StringBuilder(sample);
      for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(
            at,
            Math.min(text.length(), at + random.nextInt(random.nextBoolean() ? 3 : 20)),
            PIECES.get(random.nextInt(PIECES.size())));
      }
      attempt(
          text.substring(0, Math.min(4000, text.length())), () -> parser.accept(text.toString()));
    }
  }

  private static void attempt(String input, Runnable parse) {
    try {
      parse.run();
    } catch (InputException | NumericalException refusal) {
      assertThat(refusal.getMessage()).as(input).isNotBlank();
    } catch (RuntimeException | VirtualMachineError crash) {
      throw new AssertionError(input, crash);
    }
  }
}
