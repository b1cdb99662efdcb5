package coupledml.engine.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One 99999 in a file, on its way through {@code train}. The label is 3 × dose + 1. */
class WildCellsTest {
  @TempDir Path folder;

  private List<String> train(String wildRow) throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("dose,scan,outcome", wildRow));
    for (int i = 0; i < 300; i++) {
      double dose = random.nextDouble();
      lines.add(
          (i % 15 == 0 ? "" : dose)
              + ","
              + random.nextDouble()
              + ","
              + (i < 200 ? 3 * dose + 1 : ""));
    }
    Path model = folder.resolve("model");
    Cli.ok(
        "train --label outcome --privileged scan --method labeled-only --folds 0 --alpha-f 0.001",
        "--data",
        Files.write(folder.resolve("data.csv"), lines),
        "--out",
        model);
    Path scored = folder.resolve("scored.csv");
    Path fresh = Files.writeString(folder.resolve("fresh.csv"), "id,dose\na,0.1\nb,0.9\nc,\n");
    Cli.ok("predict --model", model, "--data", fresh, "--out", scored);
    assertThat(Cli.lastColumn(scored)).containsExactly(new double[] {1.3, 3.7, 2.5}, within(0.15));
    return Cli.report(model).warnings();
  }

  @Test
  void aWildCellSpoilsNeitherTheFitNorWhatFillsTheGaps() throws IOException {
    assertThat(train("99999,0.5,2.5"))
        .anyMatch(warning -> warning.startsWith("Column 'dose' holds 99999"));
  }

  @Test
  void aWildLabelIsSetAsideUnderItsOwnName() throws IOException {
    assertThat(train("0.5,0.5,99999"))
        .anyMatch(warning -> warning.startsWith("Column 'outcome' holds 99999"));
  }
}
