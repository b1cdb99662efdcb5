package coupledml.learner.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Loss;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Method;
import coupledml.model.Atom;
import coupledml.model.predictor.Atoms;
import coupledml.model.predictor.Scaling;
import coupledml.testing.Generated;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Forecasts save scans, and never change the atoms or their coefficients. */
class LockstepTest {
  private static final int LABELED = 150;
  private static final int X_SIZE = 12;
  private static final int Z_SIZE = 16;
  private static final int ROUNDS = 30;
  private static final ColumnTable TABLE = table();

  private record Outcome(List<Run> runs, int scans) {}

  /** Counts the scans that are for at least one atom. */
  private record Counted(InnerProducts source, AtomicInteger scans) implements InnerProducts {
    @Override
    public double[][] norms() {
      return source.norms();
    }

    @Override
    public List<double[][]> withAtoms(List<Sided> atoms) {
      scans.addAndGet(atoms.isEmpty() ? 0 : 1);
      return source.withAtoms(atoms);
    }

    @Override
    public List<double[][]> withVectors(double[][] vectors) {
      return source.withVectors(vectors);
    }
  }

  private static ColumnTable table() {
    List<Example> rows = Generated.rows(1, LABELED, 6000, X_SIZE, Z_SIZE - X_SIZE, 1, 1);
    Scaling unchanged =
        new Scaling(new double[Z_SIZE], DoubleStream.generate(() -> 1).limit(Z_SIZE).toArray());
    return ColumnTable.of(
        new LabeledSample(rows.subList(0, LABELED), new int[LABELED], 1, true, false),
        unchanged,
        rows.stream().skip(LABELED).map(row -> ColumnTable.scaled(row, unchanged)).toList());
  }

  private static GramColumns columns(ColumnTable rows, int width, AtomicInteger scans) {
    List<Atom> atoms =
        IntStream.range(0, 200)
            .<Atom>mapToObj(row -> new Atoms.Radial(TABLE.row(row, width), 0.5 / width))
            .toList();
    return new GramColumns(
        rows, atoms, width, new Counted(new AtomStore(rows, atoms, width, null), scans), null, 0);
  }

  private static Supplier<Lockstep> starter(ColumnTable rows, AtomicInteger scans) {
    GramColumns student = columns(rows, X_SIZE, scans);
    GramColumns teacher = columns(rows, Z_SIZE, scans);
    return () ->
        new Lockstep(
            Stream.of(10.0, 100.0)
                .map(lambda -> LossWeights.of(Candidate.of(Method.COUPLED, lambda, null, null)))
                .map(terms -> new Run(rows, student, teacher, terms, Loss.ALL_FOLDS, true))
                .toList(),
            student,
            teacher);
  }

  /** Selects atoms with forecasts on so many unlabeled rows, or with none for 0. */
  private static Outcome select(int sampled) {
    AtomicInteger scans = new AtomicInteger();
    Lockstep all = starter(TABLE, scans).get();
    all.advance(
        ROUNDS, sampled == 0 ? null : starter(TABLE.thinnedTo(sampled), new AtomicInteger()));
    return new Outcome(all.runs(), scans.get());
  }

  private static void assertSameBits(Outcome found, Outcome expected) {
    for (int k = 0; k < expected.runs().size(); k++) {
      Run run = found.runs().get(k);
      Run plain = expected.runs().get(k);
      assertThat(run.atomsOfF()).hasSize(ROUNDS);
      assertThat(run.describe(ROUNDS)).isEqualTo(plain.describe(ROUNDS));
      assertThat(run.function(ROUNDS, null).coefficients())
          .isEqualTo(plain.function(ROUNDS, null).coefficients());
    }
  }

  @Test
  void forecastsGiveTheSameModelFromUnderHalfTheScans() {
    Outcome plain = select(0);
    Outcome forecast = select(2000);
    assertSameBits(forecast, plain);
    assertThat(forecast.scans()).isLessThan(plain.scans() / 2);
  }

  @Test
  void aSampleTooSmallToPredictAnythingChangesNothing() {
    assertSameBits(select(1), select(0));
  }
}
