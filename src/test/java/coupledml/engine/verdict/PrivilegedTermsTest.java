package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.testing.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Notes in W teach, and leave no word behind but the common ones that the report shows. */
class PrivilegedTermsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"linear --lambda 1", "auto --set teachers=linear --set students=linear"})
  void onlyTheShownTermsAreSaved(String learner) throws IOException {
    Random random = new Random(0);
    StringBuilder table = new StringBuilder("x,note,y\n");
    for (int i = 0; i < 400; i++) {
      double x = random.nextGaussian();
      double hidden = random.nextGaussian();
      boolean labeled = i < 100;
      // One word marks the labeled rows, and one has a wild weight in a single row.
      String note =
          i == 7
              ? "zqrare"
              : (labeled ? "zqseen" : "zqunseen")
                  + (hidden > 0 ? " zqhigh" : " zqlow").repeat(12)
                  + (i % 2 == 0 ? " zqrare" : "")
                  + (i % 100 < 4 ? " zqname" : "")
                  + " zq"
                  + i;
      table.append(x + "," + note + "," + (labeled ? x + hidden : "") + "\n");
    }
    Path data = Files.writeString(folder.resolve("notes.csv"), table);
    Path out = folder.resolve("trained");
    Cli run =
        Cli.ok(
            "train --label y --privileged note --folds 3 --learner " + learner + " --data",
            data,
            "--out",
            out);
    assertThat(Cli.report(out).privileged()).containsExactly("note");
    assertThat(out.resolve("report.html")).content().contains("note: zqhigh");
    assertThat(run.out() + run.err()).doesNotContain(": zq", "wild", "Such outliers");
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String text = Files.readString(file, StandardCharsets.ISO_8859_1);
        assertThat(text).as(file.toString()).doesNotContain("zqname");
        assertThat(text.replaceAll("\"term\": ?\"[^\"]*|<td>note: [^<]*", ""))
            .as(file.toString())
            .doesNotContain("zq");
      }
    }
  }
}
