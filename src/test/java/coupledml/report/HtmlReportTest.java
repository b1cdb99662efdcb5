package coupledml.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.auto.AutoLearner;
import coupledml.learner.logistic.LogisticLearner;
import coupledml.math.Iteration;
import coupledml.model.Summary;
import coupledml.model.report.AdditiveSum;
import coupledml.model.report.Shape;
import coupledml.model.report.SummaryBuilder;
import coupledml.testing.Generated;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import coupledml.testing.Processes;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lays the page out in headless Chromium. */
class HtmlReportTest {
  private static final String HOSTILE =
      "<script>document.title='ran'</script><img src=x>" + "long".repeat(40);

  private static final List<String> LONG_NAMES =
      List.of(
          "Pseudopseudohypoparathyroidism",
          "Non-small-cell-adenocarcinoma-of-the-lung",
          "SeborrheicKeratosisWithInflammation",
          "Dermatofibrosarcoma",
          "Malignant melanoma",
          "Other");

  /** Lists the words that are split over two lines, which gives them two rectangles. */
  private static final String BROKEN_WORDS =
      """
      [...page.querySelectorAll('main *')]
          .flatMap(element => [...element.childNodes].filter(node => node.data))
          .flatMap(node => [...node.data.matchAll(/[A-Z]?[a-z]+/g)].filter(word => {
            const range = page.createRange();
            range.setStart(node, word.index);
            range.setEnd(node, word.index + word[0].length);
            return range.getClientRects().length > 1;
          }))
      """;

  /** Lists the first heading of each table that is too wide for the screen. */
  private static final String SCROLLING_TABLES =
      """
      [...page.querySelectorAll('.scroll')]
          .filter(box => box.scrollWidth > box.clientWidth)
          .map(box => box.querySelector('th').textContent)
      """;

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
    String query =
        """
        ['overflow=' + (root.scrollWidth > root.clientWidth),
         'foreign=' + page.querySelectorAll('script, img, link, [src], [href]').length,
         'charts=' + [...page.querySelectorAll('svg')].filter(c => c.clientHeight > 150).length,
         getComputedStyle(page.body).backgroundColor].join(' ')
        """;
    assertThat(onAPhone(summary, scheme, query))
        .contains("overflow=false foreign=0 charts=7 " + background);
  }

  @Test
  void sixClassesFitAPhoneAndNoNameBreaksWithinAWord() throws Exception {
    assumeTrue(chromium().isPresent(), "Chromium is not on the PATH.");
    List<Example> rows =
        Generated.rows(1, 120, 100, 3, 1, 1, 1).stream()
            .map(
                row ->
                    Double.isNaN(row.label())
                        ? row
                        : Generated.withLabel(row, Math.floorMod(Math.round(row.label()), 6)))
            .toList();
    var profile =
        DataProfile.of(rows, Layout.numbered(3, 1), AutoLearner.plan(new Folding(2, false, 0)));
    Options options = LinearFits.fixed(Method.LABELED_ONLY, null, 0.1, 0.1, true);
    Summary summary =
        Training.run(
                new LogisticLearner(profile, options, new Iteration(20, 1e-3), null),
                profile,
                options)
            .summary()
            .withJob(
                new Summary.Job(
                    "train",
                    "text",
                    List.of(
                        new Summary.ColumnReading(
                            "TUMOUR_LOCATION",
                            "privileged",
                            "35 categories, without the rare ones",
                            2_345)),
                    LONG_NAMES,
                    null,
                    null),
                "diagnosis",
                List.of("site"),
                List.of("biopsy"),
                List.of(new Summary.Reliance("site=" + LONG_NAMES.get(0), 1)),
                List.of());
    String query =
        """
        ['shaded=' + page.querySelectorAll('.shaded').length,
         'scrolling=[' + %s + ']',
         'broken=[' + %s + ']'].join(' ')
        """
            .formatted(SCROLLING_TABLES, BROKEN_WORDS);
    assertThat(onAPhone(summary, 1, query)).contains("shaded=36 scrolling=[] broken=[]");
  }

  @Test
  void noCategoryOfAHeatMapBreaksWithinAWord() throws Exception {
    assumeTrue(chromium().isPresent(), "Chromium is not on the PATH.");
    Shape.Input side =
        new Shape.Input("site", Shape.Scale.CATEGORY, List.of(), LONG_NAMES, null, List.of());
    String query =
        "'cells=' + page.querySelectorAll('.lowers').length + ' broken=[' + "
            + BROKEN_WORDS
            + " + ']'";
    assertThat(onAPhone(withPair(side, 7, -0.5), 1, query)).contains("cells=49 broken=[]");
  }

  @Test
  void theTicksOfLargeValuesDoNotOverlap() throws Exception {
    assumeTrue(chromium().isPresent(), "Chromium is not on the PATH.");
    double[] prices = {50_000, 610_000};
    String chart = new Chart("Prices", "", "").cloud("", prices, new double[] {0, 1}).inline();
    String query =
        """
        'clear=' + [...page.querySelectorAll('text')]
            .filter(text => text.textContent.endsWith(',000'))
            .map(text => text.getBBox())
            .map((box, i, all) => i == 0 || box.x > all[i - 1].x + all[i - 1].width + 3)
        """;
    assertThat(onAPhone(Page.of("Prices", "a test", page -> page.raw(chart)), 1, query))
        .containsPattern("clear=true(,true){2,}<");
  }

  @Test
  void aPairOfEightByEightLargeValuesFitsAPhone() throws Exception {
    assumeTrue(chromium().isPresent(), "Chromium is not on the PATH.");
    List<Double> edges = IntStream.range(1, 8).mapToObj(k -> 110_000.0 * k).toList();
    Shape.Input side =
        new Shape.Input(HOSTILE, Shape.Scale.NUMBER, edges, List.of(), 1.0, List.of());
    Summary summary = withPair(side, 8, -45_678.9);
    String query =
        """
        ['overflow=' + (root.scrollWidth > root.clientWidth),
         'scrolling=[' + %s + ']',
         'foreign=' + page.querySelectorAll('script, img').length,
         'cell=' + page.querySelector('.lowers').textContent].join(' ')
        """
            .formatted(SCROLLING_TABLES);
    assertThat(HtmlReport.of(summary)).contains("Values are in units of 1000.");
    assertThat(onAPhone(summary, 1, query))
        .contains("overflow=false scrolling=[] foreign=0 cell=-45.7");
  }

  /** An additive model whose only term is a pair of {@code side} with itself. */
  private static Summary withPair(Shape.Input side, int bins, double value) {
    Shape pair =
        new Shape(
            List.of(side.name(), side.name()),
            Shape.Kind.PAIR,
            List.of(side, side),
            List.of(Collections.nCopies(bins * bins, value)),
            null,
            null,
            0,
            1);
    return new SummaryBuilder("additive", "coupled", "mse", new Summary.Rows(100, 300, 0))
        .add(
            AdditiveSum.SECTION,
            new AdditiveSum(List.of(0.0), false, null, null, List.of(side.name())))
        .add(Shape.SECTION, List.of(pair))
        .build();
  }

  private String onAPhone(Summary summary, int scheme, String query) throws Exception {
    return onAPhone(HtmlReport.of(summary), scheme, query);
  }

  /**
   * Evaluates a JavaScript expression of {@code page} and {@code root} at a width of 360 pixels.
   */
  private String onAPhone(String html, int scheme, String query) throws Exception {
    Files.writeString(folder.resolve("report.html"), html);
    // The page holds no script of its own, so an outer page measures it in a frame.
    Files.writeString(
        folder.resolve("query.html"),
        """
        <iframe src="report.html" width="360" height="700" onload="
          const page = this.contentDocument, root = page.documentElement;
          document.body.textContent = %s"></iframe>
        """
            .formatted(query));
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
    return Processes.run(folder, command.toArray(String[]::new)).out();
  }
}
