package coupledml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.math.Blas;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Generates the table of an imaginary clinic. Two expensive tests and a doctor's note reveal most
 * of what the routine columns miss.
 */
final class DemoTable {
  static final String STORY =
      """
      A generated clinic: severity is known for few patients, and the model must predict it from
      routine tests. A biopsy, a scan and the doctor's note exist only in the training data.
      """;

  private static final int LABELED = 150;
  private static final int UNLABELED = 5000;
  private static final int TESTS = 40;
  private static final List<String> WARDS = List.of("east", "north", "west");
  private static final int REMARKS = 10;
  private static final List<String> WORRYING =
      List.of(
          "fever persists",
          "short of breath",
          "restless overnight",
          "wound inflamed",
          "needs oxygen");
  private static final List<String> REASSURING =
      List.of(
          "eating well", "walks unaided", "slept soundly", "pain settled", "alert and cheerful");
  private static final List<String> ROUTINE =
      List.of("family visited", "bloods taken", "seen on the round", "dressing changed");
  private static final String HEADER =
      "severity,biopsy,scan,note,ward,age"
          + IntStream.rangeClosed(1, TESTS)
              .mapToObj(i -> ",test" + i)
              .collect(Collectors.joining());

  private DemoTable() {}

  static boolean isAt(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEADER.length()), UTF_8).equals(HEADER);
    }
  }

  static String csv() {
    Random random = new Random(1);
    double[] effects =
        DoubleStream.generate(() -> 0.6 * random.nextGaussian()).limit(TESTS).toArray();
    StringBuilder csv = new StringBuilder(HEADER).append('\n');
    for (int row = 0; row < LABELED + UNLABELED; row++) {
      double[] tests = DoubleStream.generate(random::nextGaussian).limit(TESTS).toArray();
      int ward = random.nextInt(WARDS.size());
      int age = 30 + random.nextInt(50);
      double tissue = random.nextGaussian();
      double lesion = random.nextGaussian();
      double course = random.nextGaussian();
      double severity =
          20
              + 0.1 * age
              + ward
              + Blas.dot(tests, effects)
              + 3 * tissue
              + lesion
              + 2 * course
              + 0.7 * random.nextGaussian();
      csv.append(row < LABELED ? rounded(severity) : "")
          .append(',')
          .append(rounded(tissue))
          .append(',')
          .append(rounded(lesion))
          .append(',')
          .append(note(course, random))
          .append(',')
          .append(WARDS.get(ward))
          .append(',')
          .append(age);
      Arrays.stream(tests).forEach(test -> csv.append(',').append(rounded(test)));
      csv.append('\n');
    }
    return csv.toString();
  }

  /**
   * Writes a note whose remarks tend to reflect the patient's condition, mixed with neutral ones.
   */
  private static String note(double course, Random random) {
    return IntStream.range(0, REMARKS)
        .mapToObj(
            k ->
                k % 4 == 3
                    ? ROUTINE
                    : course + 0.6 * random.nextGaussian() > 0 ? WORRYING : REASSURING)
        .map(remarks -> remarks.get(random.nextInt(remarks.size())))
        .collect(Collectors.joining(". ", "", "."));
  }

  private static String rounded(double value) {
    return Double.toString(Math.round(100 * value) / 100.0);
  }
}
