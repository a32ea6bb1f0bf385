package org.loopwright.engine.io.mat;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;

/** Files that MATLAB itself saved. The expected responses are of the data as SciPy decodes them. */
class SavedByMatlabTest {
  private static Map<String, Content> read(String name) throws IOException {
    return Saved.byName(Files.readAllBytes(Fixtures.shared("matlab/" + name)));
  }

  @Test
  void compleibMatricesEqualTheirJson() throws IOException {
    Map<String, Content> found = read("ac10-matrices.mat");
    ObjectMapper mapper = new ObjectMapper();
    JsonNode json = mapper.readTree(Fixtures.shared("compleib/AC10.json").toFile());
    Map<String, Matrix> blocks = new HashMap<>();
    GeneralizedPlant.BLOCKS.stream()
        .filter(json::has)
        .forEach(
            name ->
                blocks.put(name, Matrix.of(mapper.convertValue(json.get(name), double[][].class))));
    assertThat(found).containsOnlyKeys("matrices");
    assertThat(Saved.plant(found.get("matrices"))).isEqualTo(GeneralizedPlant.of(blocks, 0));
  }

  @Test
  void motorBenchModels() throws IOException {
    Map<String, Content> found = read("motor-bench-objects.mat");
    assertThat(found.keySet()).containsExactly("mdl.Pv", "mdl.Pp", "frf.Pv", "frf.Pp");
    Model speed = Saved.model(found.get("mdl.Pv"));
    Model angle = Saved.model(found.get("mdl.Pp"));
    assertThat(List.of(speed.rational().order(), angle.rational().order())).containsExactly(7, 8);
    ComplexMatrix slow = FrequencyResponse.of(speed).at(10);
    Saved.assertClose(slow.get(0, 0), new Complex(0.048558274492236056, -0.23222392316333748));
    Saved.assertClose(slow.get(1, 0), new Complex(0.04509025489337215, -0.21599331224133833));
    ComplexMatrix fast = FrequencyResponse.of(angle).at(600);
    Saved.assertClose(fast.get(0, 0), new Complex(3.176795032207675e-5, 2.1555063960886632e-5));
    Saved.assertClose(fast.get(1, 0), new Complex(-9.24800535248908e-7, 1.810137131141496e-6));
  }

  @Test
  void motorBenchResponseIsStoredInRadiansThoughShownInHertz() throws IOException {
    MeasuredResponse speed = Saved.response(read("motor-bench-objects.mat").get("frf.Pv"));
    assertThat(speed.size()).isEqualTo(423);
    assertThat(speed.frequency(100)).isEqualTo(80.4247719318987);
    Saved.assertClose(
        speed.value(100, 0, 0), new Complex(0.0014219243099768072, -0.022232755349179033));
    Saved.assertClose(
        speed.value(100, 1, 0), new Complex(0.001195609334887641, -0.0274824860695732));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "PlantData.Pn; -9.701650439018994; 1.6824441051188939",
        "PlantData.Pf; -23.1590943415651; 6.305195934182722",
        "PlantData.Pfpert(:,:,18); -36.86824230860016; 10.717844718405486",
        "PlantData.PfMech; -6.083326262080017e-09; 4.009415469023407e-10",
        "PlantDataSeek.PfMechMode(:,:,7); -9.786500863377019e-11; 1.9738327757757964e-13"
      })
  void diskDriveModelsWithTheirDelays(String name, double re, double im) throws IOException {
    Map<String, Content> found = read("disk-drive-objects.mat");
    assertThat(found.values()).hasSize(108).hasOnlyElementsOfType(Content.Linear.class);
    Saved.assertClose(
        FrequencyResponse.of(Saved.model(found.get(name))).at(20_000).get(0, 0),
        new Complex(re, im));
  }
}
