package coupledml.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coupledml.model.Summary;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import coupledml.testing.Processes;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lays the page out in headless Chromium. */
class HtmlReportTest {
  private static final String HOSTILE =
      "<script>document.title='ran'</script><img src=x>" + "long".repeat(40);

  @TempDir Path folder;

  private static Optional<Path> chromium() {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(
            directory ->
                Stream.of("chromium", "chromium-browser", "google-chrome")
                    .map(name -> Path.of(directory, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  @ParameterizedTest
  @CsvSource({"0,'rgb(18, 22, 28)'", "1,'rgb(255, 255, 255)'"})
  void fitsAPhoneFollowsTheColourSchemeAndRunsNothing(int scheme, String background)
      throws Exception {
    assumeTrue(chromium().isPresent(), "Chromium is not on the PATH.");
    Summary.Job job =
        new Summary.Job(
            "train " + HOSTILE,
            "text",
            List.of(new Summary.ColumnReading(HOSTILE, "feature", "number", 0)),
            List.of(),
            HOSTILE,
            null);
    Summary summary =
        LinearFits.tuned(Golden.examples("y"))
            .summary()
            .withJob(
                job,
                HOSTILE,
                List.of(HOSTILE),
                List.of(HOSTILE),
                List.of(new Summary.Reliance(HOSTILE, 1)),
                List.of(HOSTILE));
    Files.writeString(folder.resolve("report.html"), HtmlReport.of(summary));
    // The page holds no script of its own, so an outer page measures it in a phone-wide frame.
    Files.writeString(
        folder.resolve("query.html"),
        """
        <iframe src="report.html" width="360" height="700" onload="
          const page = this.contentDocument, root = page.documentElement;
          document.body.textContent = ['overflow=' + (root.scrollWidth > root.clientWidth),
            'foreign=' + page.querySelectorAll('script, img, link, [src], [href]').length,
            'charts=' + [...page.querySelectorAll('svg')].filter(c => c.clientHeight > 150).length,
            getComputedStyle(page.body).backgroundColor].join(' ')"></iframe>
        """);
    List<String> command =
        new ArrayList<>(
            List.of(
                chromium().orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--allow-file-access-from-files",
                "--user-data-dir=" + folder.resolve("profile"),
                "--blink-settings=preferredColorScheme=" + scheme,
                "--dump-dom",
                folder.resolve("query.html").toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    assertThat(Processes.run(folder, command.toArray(String[]::new)).out())
        .contains("overflow=false foreign=0 charts=7 " + background);
  }
}
