package coupledml.experiment;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.cluster.Serialized;
import coupledml.engine.data.Example;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import coupledml.math.ColumnStats;
import coupledml.math.RowVector;
import coupledml.model.encoding.Spelling;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/**
 * The Parkinson's Telemonitoring table on the driver, and the splits of the paper's Appendix B.1.
 */
final class ParkinsonsData {
  private static final int ROWS = 5875;
  private static final double TEST_SHARE = 0.10;
  private static final double LABELED_SHARE = 0.15;
  private static final List<String> PERSONAL = List.of("age", "sex", "test_time");
  private static final List<String> VOICE =
      List.of(
          "Jitter(%)",
          "Jitter(Abs)", "Jitter:RAP", "Jitter:PPQ5", "Jitter:DDP", "Shimmer", "Shimmer(dB)");
  private static final List<String> PRIVILEGED =
      List.of(
          "Shimmer:APQ3",
          "Shimmer:APQ5",
          "Shimmer:APQ11",
          "Shimmer:DDA",
          "NHR",
          "HNR",
          "RPDE",
          "DFA",
          "PPE");

  private record Recording(
      long subject, double score, double[] personal, double[] voice, double[] privileged)
      implements Serializable {}

  private final List<Recording> recordings;

  ParkinsonsData(Experiment.Setting setting) throws IOException {
    String file = setting.dataFile("parkinsons_updrs.data", "https://doi.org/10.24432/C5ZS3N");
    Table table = TableReader.open(setting.spark(), file, ReadOptions.DETECT);
    List<int[]> parts =
        Stream.of(List.of("subject#", "total_UPDRS"), PERSONAL, VOICE, PRIVILEGED)
            .map(names -> table.positions(names, "The experiment"))
            .toList();
    this.recordings =
        table
            .rows()
            .map(
                row -> {
                  List<double[]> values =
                      parts.stream()
                          .map(
                              positions ->
                                  Arrays.stream(row.pick(positions))
                                      .mapToDouble(
                                          cell ->
                                              Spelling.PLAIN.number(String.valueOf(cell).strip()))
                                      .toArray())
                          .toList();
                  return new Serialized<>(
                      new Recording(
                          (long) values.get(0)[0],
                          values.get(0)[1],
                          values.get(1),
                          values.get(2),
                          values.get(3)));
                })
            .take(ROWS + 1)
            .stream()
            .map(Serialized::get)
            .toList();
    if (recordings.size() != ROWS) {
      throw new BadInputException(
          file + " is not the public table, which has " + ROWS + " rows. Download it again.");
    }
  }

  /**
   * Splits by subject. Each view's voice columns become their principal components on the training
   * rows. The paper's other scalings are left out, since they cannot change a forest.
   */
  TrainTestSplit split(long seed) {
    List<Long> subjects =
        new ArrayList<>(recordings.stream().map(Recording::subject).distinct().sorted().toList());
    Collections.shuffle(subjects, new Random(seed));
    int tested = (int) Math.ceil(TEST_SHARE * subjects.size());
    int labeled = tested + (int) Math.round(LABELED_SHARE * (subjects.size() - tested));
    Map<Boolean, List<Recording>> isTest =
        recordings.stream()
            .collect(Collectors.partitioningBy(row -> subjects.indexOf(row.subject()) < tested));
    List<Recording> training = requireNonNull(isTest.get(false));
    UnaryOperator<double[]> voice =
        principalComponents(training.stream().map(Recording::voice).toArray(double[][]::new));
    UnaryOperator<double[]> privileged =
        principalComponents(training.stream().map(Recording::privileged).toArray(double[][]::new));
    Function<Recording, Example> example =
        row ->
            new Example(
                RowVector.dense(row.personal())
                    .followedBy(RowVector.dense(voice.apply(row.voice()))),
                RowVector.dense(privileged.apply(row.privileged())),
                subjects.indexOf(row.subject()) < labeled ? row.score() : Double.NaN,
                1,
                row.subject());
    return new TrainTestSplit(
        training.stream().map(example).toList(),
        requireNonNull(isTest.get(true)).stream().map(example).toList(),
        seed);
  }

  private static UnaryOperator<double[]> principalComponents(double[][] rows) {
    ColumnStats stats = new ColumnStats(rows[0].length);
    Arrays.stream(rows).forEach(row -> stats.add(RowVector.dense(row), 1));
    RealMatrix rotation =
        new EigenDecomposition(new PearsonsCorrelation(rows).getCorrelationMatrix()).getVT();
    return row ->
        rotation.operate(
            IntStream.range(0, row.length)
                .mapToDouble(j -> (row[j] - stats.mean(j)) / stats.scale(j))
                .toArray());
  }
}
