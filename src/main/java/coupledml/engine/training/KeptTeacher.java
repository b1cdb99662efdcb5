package coupledml.engine.training;

import static java.util.Objects.requireNonNull;

import coupledml.Finding;
import coupledml.Warnings;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.engine.evaluation.ClusteredMean;
import coupledml.engine.evaluation.ExpectedError;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Sensitivity;
import coupledml.engine.select.Teachers;
import coupledml.engine.verdict.HeldOutRows;
import coupledml.math.Cancellation;
import coupledml.math.ColumnStats;
import coupledml.model.encoding.Block;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Predictor;
import coupledml.model.report.SummaryBuilder;
import coupledml.model.report.TeacherCalibration;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The teacher as a model of its own, whose input is X followed by W. It is the stack against which
 * the gain is measured, so its held-out predictions already exist and give its quality figures and
 * its intervals. Unlike the model, it may hold training rows.
 */
final class KeptTeacher {
  private static final int TYPICAL_ROWS = 1024;

  private final Learner learner;
  private final DataProfile<?> profile;
  private final Task task;
  private final Teachers teachers;
  private final Layout layout;

  /** The positions in the learner's sample of the labeled rows that have W. */
  private final int[] places;

  KeptTeacher(Learner learner, Teachers teachers) {
    this.learner = learner;
    this.profile = learner.profile();
    this.task = learner.task();
    this.teachers = teachers;
    this.layout = profile.layout().withPrivilegedAsFeatures();
    this.places = learner.sample().withW(Integer.MAX_VALUE);
  }

  private static Example joined(Example row) {
    return row.withX(row.x().followedBy(requireNonNull(row.w()))).withW(null);
  }

  /**
   * Returns the teacher with its summary.
   *
   * @param student the model's held-out rows; null if validation was skipped
   * @param warnings the warnings about the table, which apply to the teacher too
   */
  FittedStage stage(@Nullable HeldOutRows student, Warnings warnings) {
    LabeledSample sample = joinedSample();
    Predictor stack = teachers.predictor(learner.sample().rows().get(places[0]));

    Predictor g = learner.labelRange().clipped(stack);
    TypicalRows typical =
        TypicalRows.of(
            Stream.concat(
                    profile.unlabeledRows().stream().map(KeptTeacher::joined),
                    sample.rows().stream())
                .limit(TYPICAL_ROWS)
                .map(Example::x)
                .toList(),
            g);
    HeldOutRows heldOut = student == null ? null : heldOut(sample, student);
    Deployment deployment = deployment(g, typical, heldOut);
    List<Block> wide =
        layout.featureBlocks().stream().filter(block -> block.to() - block.from() > 1).toList();
    SummaryBuilder summary =
        new SummaryBuilder(learner.name(), SummaryBuilder.TEACHER, task.errorName(), profile.rows())
            .columns(layout.label(), layout.featureNames(), List.of())
            .verdict(
                null,
                "The teacher reads the privileged columns too, so it is meant for rows that have"
                    + " them. It may contain training rows, so keep it as private as the table.")
            .reliance(
                Training.strongest(Sensitivity.of(g, sample, layout.featureNames(), wide)),
                Sensitivity.MEASURE)
            .plots(Training.plots(deployment, heldOut, List.of()))
            .warnings(warnings);
    if (heldOut != null) {
      heldOut.addTo(summary, heldOut.quality());
      summary.add(TeacherCalibration.SECTION, calibration(requireNonNull(student), heldOut));
    }
    return new FittedStage(deployment, summary.build());
  }

  /** Warns if some training rows have no W, since the teacher is not meant to score those. */
  static List<Finding> warnings(DataProfile<?> profile) {
    long rows = profile.rows().withoutPrivileged();
    return rows == 0
        ? List.of()
        : List.of(
            Finding.text(
                String.format(
                    Locale.ROOT,
                    "The kept teacher is meant for rows with privileged values, and %,d of the"
                        + " training rows have none. For such a row it assumes typical values, and"
                        + " its intervals are too narrow. Score those rows with the model instead.",
                    rows)));
  }

  private LabeledSample joinedSample() {
    LabeledSample all = learner.sample();
    return new LabeledSample(
        Arrays.stream(places).mapToObj(all.rows()::get).map(KeptTeacher::joined).toList(),
        Arrays.stream(places).map(i -> all.foldOf()[i]).toArray(),
        all.folds(),
        false,
        all.grouped());
  }

  private HeldOutRows heldOut(LabeledSample sample, HeldOutRows student) {
    LabeledSample all = learner.sample();
    return new HeldOutRows(
        task,
        sample,
        Cancellation.inPool(
            () ->
                Arrays.stream(places)
                    .parallel()
                    .mapToObj(i -> teachers.outputs(all.rows().get(i), all.foldOf()[i]))
                    .map(
                        outputs ->
                            Arrays.stream(outputs).map(learner.labelRange()::clipped).toArray())
                    .toArray(double[][]::new)),
        Arrays.stream(places).mapToDouble(i -> student.weights()[i]).toArray(),
        student.threshold());
  }

  private Deployment deployment(Predictor g, TypicalRows typical, @Nullable HeldOutRows heldOut) {
    int xSize = profile.layout().xSize();
    double[] fills =
        DoubleStream.concat(
                Arrays.stream(profile.featureFills()),
                IntStream.range(0, profile.layout().wSize())
                    .mapToDouble(profile.privileged()::mean))
            .toArray();
    ColumnStats stats = new ColumnStats(layout.xSize());
    typical.rows().forEach(row -> stats.add(row, 1));
    return new Deployment(
        g,
        layout.featureNames(),
        fills,
        Stream.concat(
                profile.featureFences().stream(),
                profile.privilegedFences().stream().map(fence -> fence.after(xSize)))
            .toList(),
        IntervalFit.of(learner, heldOut, typical, null),
        typical.background(g, layout, stats, fills, profile.folding().seed()));
  }

  private TeacherCalibration calibration(HeldOutRows student, HeldOutRows teacher) {
    IntFunction<double[]> f = k -> student.outputs()[places[k]];
    IntFunction<double[]> g = k -> task.means(teacher.outputs()[k]);
    return new TeacherCalibration(
        teacher.mean(k -> task.squaredError(f.apply(k), teacher.label(k))).mean(),
        measured(teacher.mean(k -> ExpectedError.loss(task, task.means(f.apply(k)), g.apply(k)))),
        IntStream.range(0, task.targetCount())
            .mapToObj(
                target ->
                    measured(
                        teacher.mean(
                            k ->
                                task.targets(task.truth(teacher.label(k)))[target]
                                    - g.apply(k)[target])))
            .toList());
  }

  private static TeacherCalibration.Mean measured(ClusteredMean mean) {
    return new TeacherCalibration.Mean(mean.mean(), Math.sqrt(mean.variance()));
  }
}
