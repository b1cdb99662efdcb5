package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code predict} warns of a column that changed grossly, and not of rows like those of training.
 */
class GrossDriftTest {
  @TempDir static Path folder;

  /** Only rows with a high x are labeled. A third of z is missing, and many towns are rare. */
  private static Path table(int seed, int rows, DoubleFunction<Object> xCell, String townPrefix)
      throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> lines = new ArrayList<>(List.of("x,z,town,w,y"));
    for (int i = 0; i < rows; i++) {
      double x = random.nextGaussian();
      double w = random.nextGaussian();
      lines.add(
          "%s,%s,%s,%s,%s"
              .formatted(
                  xCell.apply(x),
                  i % 3 == 0 ? "" : random.nextGaussian(),
                  townPrefix + (int) Math.pow(150, random.nextDouble()),
                  i % 2 == 0 ? w : "",
                  x > 1 ? x + w : ""));
    }
    return Files.write(folder.resolve("table" + seed + ".csv"), lines);
  }

  private static String warnings(Path table) {
    return Cli.ok(
            "predict --quiet --overwrite --model",
            folder.resolve("model"),
            "--data",
            table,
            "--out",
            folder.resolve("scored.csv"))
        .err();
  }

  @BeforeAll
  static void train() throws IOException {
    Cli.ok(
        "train --quiet --learner linear --label y --privileged w --folds 2 --data",
        table(0, 600, x -> x, "town"),
        "--out",
        folder.resolve("model"));
  }

  @Test
  void unchangedRowsGetNoWarningAlthoughSomeTownsAreNew() throws IOException {
    assertThat(warnings(table(1, 1500, x -> x, "town"))).doesNotContain("Column");
  }

  @Test
  void aMostlyEmptyColumnIsNamed() throws IOException {
    assertThat(warnings(table(2, 300, x -> Math.abs(x) > 1.645 ? x : "", "town")))
        .containsOnlyOnce("Column")
        .contains("Column 'x' is distributed very differently", "are missing, against 0%");
  }

  @Test
  void aColumnInAnotherUnitIsNamed() throws IOException {
    assertThat(warnings(table(3, 300, x -> x / 100, "town")))
        .containsOnlyOnce("Column")
        .contains("Column 'x' is distributed very differently", "of the rows are between");
  }

  @Test
  void moreNewCategoriesThanExpectedGetOneWarning() throws IOException {
    assertThat(warnings(table(4, 300, x -> x, "city")))
        .containsOnlyOnce("Column")
        .contains("Column 'town' holds a category that training never saw");
  }
}
