package coupledml.engine.training;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.Warnings;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.LabelLeakage;
import coupledml.engine.data.Layout;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Method;
import coupledml.engine.select.ModelSelector;
import coupledml.engine.select.Options;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.TrainingTask;
import coupledml.engine.select.Validation;
import coupledml.engine.select.Weighted;
import coupledml.engine.verdict.Assessment;
import coupledml.engine.verdict.ClassTables;
import coupledml.engine.verdict.Comparison;
import coupledml.engine.verdict.Contender;
import coupledml.engine.verdict.CostOfReadability;
import coupledml.engine.verdict.CovariateShift;
import coupledml.engine.verdict.HeavyTails;
import coupledml.engine.verdict.HeldOutRows;
import coupledml.engine.verdict.Population;
import coupledml.engine.verdict.SegmentFigures;
import coupledml.engine.verdict.ShiftPolicy;
import coupledml.engine.verdict.Verdict;
import coupledml.math.ColumnStats;
import coupledml.model.Plots;
import coupledml.model.Summary;
import coupledml.model.encoding.Numbers;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Predictor;
import coupledml.model.report.BlendComparison;
import coupledml.model.report.PopulationEstimate;
import coupledml.model.report.SegmentReport;
import coupledml.model.report.SummaryBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes any learner from its candidates to a fitted model and its summary. */
public final class Training {
  private static final int RELIANCE_ROWS = 30;

  private final Learner learner;
  private final DataProfile<?> profile;
  private final Options options;
  private final @Nullable Finding obstacle;
  private final Method method;
  private final List<Candidate> competing;
  private final ShiftPolicy shift;
  private final boolean validated;
  private @Nullable Validation sharedValidation;
  private @Nullable List<Finding> tableWarnings;

  private Training(Learner learner, DataProfile<?> profile, Options options) {
    this.learner = learner;
    this.profile = profile;
    this.options = options;
    this.validated = profile.folding().folds() > 0 && learner.sample().foldsInUse() >= 2;
    this.shift =
        new ShiftPolicy(
            CovariateShift.of(profile, learner.sample(), profile.unlabeledRows()),
            options.labeledRows());
    String lacking = learner.whyPrivilegedCannotHelp(profile);
    boolean usesUnlabeledW =
        options.method() != Method.LABELED_ONLY && learner.learnsFromUnlabeledRows();
    this.obstacle =
        lacking != null ? Finding.text(lacking) : usesUnlabeledW ? shift.obstacle(validated) : null;
    this.method = obstacle == null ? options.method() : Method.LABELED_ONLY;
    this.competing = learner.candidates(method);
  }

  public static FittedStage run(Learner learner, DataProfile<?> profile, Options options) {
    return new Training(learner, profile, options).run();
  }

  /** Returns the one validation of this run, which is shared because it caches its fits. */
  private Validation validation() {
    if (sharedValidation == null) {
      sharedValidation = new Validation(learner);
    }
    return sharedValidation;
  }

  /** Returns the teachers against which the gain is measured, or null if none can be fitted. */
  private @Nullable Teachers teachers() {
    return profile.labeledWeight() > 0 && profile.layout().wSize() > 0
        ? validation().teachers(method).orElse(null)
        : null;
  }

  private KeptTeacher keptTeacher() {
    Teachers teachers = teachers();
    if (teachers == null) {
      throw BadInputException.of(
          "There is no teacher to keep. A teacher needs labeled rows with privileged values in at"
              + " least two folds, and with most learners it can have at most %s features. Drop"
              + " %s.",
          String.format(Locale.ROOT, "%,d", ColumnStats.NARROW), Option.KEEP_TEACHER);
    }
    return new KeptTeacher(learner, teachers);
  }

  private FittedStage run() {
    if (competing.isEmpty()) {
      throw new BadInputException(
          "The "
              + learner.name()
              + " learner has no method "
              + method.key()
              + ". Choose another method or learner.");
    }
    if (!validated) {
      requireNothingToTune();
      return finish(List.of(new Weighted(competing.get(0), 1)), null, List.of(), List.of());
    }
    List<Candidate> labeledOnly = learner.candidates(Method.LABELED_ONLY);
    List<Candidate> twoStage =
        learner.whyPrivilegedCannotHelp(profile) == null
            ? learner.candidates(Method.TWO_STAGE)
            : List.of();
    List<Candidate> all =
        Stream.of(competing, labeledOnly, twoStage).flatMap(List::stream).distinct().toList();
    Validation validation = validation();
    SampleRows rows = validation.rows();
    ModelSelector selector = selector(validation, all, rows);
    Contender baseline = Contender.of(selector, labeledOnly, rows);
    Contender model = Contender.of(selector, competing, rows);
    Comparison.Entrants entrants =
        new Comparison.Entrants(
            baseline,
            model,
            method == Method.LABELED_ONLY ? model : placebo(validation),
            twoStage.isEmpty() ? baseline.heldOut() : selector.nestedScores(twoStage),
            scoresByLambda(selector));
    if (shift.isUnchecked() && method != Method.LABELED_ONLY) {
      Assessment.Safer safer =
          Assessment.ofSafer(validation, method, entrants, shift, options.threshold());
      List<Weighted> chosen = safer.model().chosen();
      return finish(chosen, safer.assessment(), List.of(), selector.warnings(chosen));
    }
    Assessment assessment = Assessment.of(validation, method, entrants, shift, options.threshold());
    if (!assessment.harmful()) {
      return finish(model.chosen(), assessment, List.of(), selector.warnings(model.chosen()));
    }
    Summary.HeldOut errors = assessment.comparison().heldOut();
    String finding =
        "Held-out labels contradict the teacher: learning from it gives an error of %s, and the labels alone %s."
            .formatted(Numbers.brief(errors.coupled()), Numbers.brief(errors.labeledOnly()));
    return method == Method.COUPLED && learner.trustsItsTeacher()
        ? finish(
            baseline.chosen(),
            Assessment.of(
                validation, method, entrants.shippingLabeledOnly(), shift, options.threshold()),
            List.of(Finding.of("%s So the model was trained on the labeled rows alone.", finding)),
            selector.warnings(baseline.chosen()))
        : finish(
            model.chosen(),
            assessment,
            List.of(
                Finding.of(
                    "%s The model is probably worse than one trained with %s.",
                    finding, labeledOnlyMethod())),
            selector.warnings(model.chosen()));
  }

  private static Finding labeledOnlyMethod() {
    return Finding.of("%s", Option.METHOD.with(Method.LABELED_ONLY.key()))
        .onlyFor(FrontEnd.PIPELINE, Finding.of("%s", Option.METHOD.with("labeled-only")));
  }

  private ModelSelector selector(
      Validation validation, List<Candidate> candidates, SampleRows rows) {
    return new ModelSelector(
        learner, candidates, validation.heldOut(candidates, rows), options.blend());
  }

  private void requireNothingToTune() {
    // With a single label there is nothing to tune, since every candidate predicts that label.
    if (competing.size() == 1 || profile.rows().labeled() == 1) {
      return;
    }
    Finding cause =
        profile.folding().folds() == 0
            ? Finding.of("%s is 0", Option.FOLDS.withParam())
            : Finding.text(
                "All labeled rows fall into one fold, as they do when they share one group");
    throw BadInputException.of(
        "%s, so nothing can be tuned, yet %s can take several values. Set each to one value, or"
            + " train with at least two folds.",
        cause, Finding.join(" and ", List.copyOf(openSettings())));
  }

  private Set<Finding> openSettings() {
    Set<Finding> open = new LinkedHashSet<>();
    Candidate first = competing.get(0);
    for (Candidate other : competing) {
      if (!Objects.equals(first.lambda(), other.lambda())) {
        open.add(Option.LAMBDA.withParam());
      }
      if (!Objects.equals(first.alphaF(), other.alphaF())) {
        open.add(Option.ALPHA_F.withParam());
      }
      if (first.method() == other.method() && !Objects.equals(first.alphaG(), other.alphaG())) {
        open.add(Option.ALPHA_G.withParam());
      }
      first
          .settings()
          .forEach(
              (name, value) -> {
                if (!value.equals(other.settings().getOrDefault(name, value))) {
                  open.add(Finding.text(name));
                }
              });
    }
    return open;
  }

  private Contender placebo(Validation validation) {
    SampleRows shuffled = validation.rows().withShuffledPrivileged(profile.folding().seed());
    return Contender.of(selector(validation, competing, shuffled), competing, shuffled);
  }

  private SortedMap<Double, double[][]> scoresByLambda(ModelSelector selector) {
    SortedMap<Double, double[][]> scores = new TreeMap<>();
    competing.stream()
        .filter(candidate -> candidate.lambda() != null)
        .collect(Collectors.groupingBy(candidate -> requireNonNull(candidate.lambda())))
        .forEach((lambda, entrants) -> scores.put(lambda, selector.nestedScores(entrants)));
    return scores;
  }

  private FittedStage finish(
      List<Weighted> chosen,
      @Nullable Assessment assessment,
      List<Finding> alarms,
      List<Finding> doubts) {
    KeptTeacher teacher = options.keepTeacher() ? keptTeacher() : null;
    Learner.Fit fit = learner.fit(chosen);
    Layout layout = profile.layout();
    TypicalRows typical = TypicalRows.of(learner, fit.predictor());
    HeldOutRows heldOut = assessment == null ? null : assessment.heldOut();
    Deployment deployment = deployment(fit, heldOut, typical);
    List<Summary.Reliance> reliance = strongest(fit.reliance());
    SummaryBuilder summary =
        new SummaryBuilder(learner.name(), method.key(), learner.task().errorName(), profile.rows())
            .columns(layout.label(), layout.featureNames(), layout.privilegedColumns())
            .chosen(fit.chosen().stream().map(Training::describe).toList())
            .reliance(reliance, fit.relianceMeasure())
            .details(fit.details())
            .plots(
                plots(
                    deployment,
                    heldOut,
                    DependencePlots.of(learner.task(), deployment, layout, reliance, typical)))
            .warnings(
                new Warnings(
                    options.frontEnd(), warnings(fit, assessment, typical, alarms, doubts)));
    if (fit.backtest() != null) {
      fit.backtest().addTo(summary);
    }
    addComparison(summary, assessment);
    if (validated) {
      addFullBlend(summary, chosen.get(0).candidate());
    }
    addPopulation(summary, heldOut);
    Shapes.addTo(summary, deployment, learner);
    return new FittedStage(deployment, summary.build())
        .withTeacher(
            teacher == null
                ? null
                : teacher.stage(heldOut, new Warnings(options.frontEnd(), tableWarnings())));
  }

  private void addFullBlend(SummaryBuilder summary, Candidate saved) {
    learner
        .fullBlendOf(saved)
        .flatMap(
            blend ->
                CostOfReadability.of(validation(), alone(saved), alone(blend), teachers(), shift))
        .ifPresent(comparison -> summary.add(BlendComparison.SECTION, comparison));
  }

  private Contender alone(Candidate candidate) {
    SampleRows rows = validation().rows();
    List<Candidate> one = List.of(candidate);
    return Contender.of(selector(validation(), one, rows), one, rows);
  }

  private void addPopulation(SummaryBuilder summary, @Nullable HeldOutRows heldOut) {
    // Without validation there are no held-out predictions to measure the teacher's bias, so the
    // teacher is not used.
    Population population = new Population(learner, validated ? teachers() : null, shift);
    summary
        .add(PopulationEstimate.SECTION, population.ofTable())
        .add(SegmentReport.SECTION, SegmentFigures.of(learner, population, heldOut));
  }

  private void addComparison(SummaryBuilder summary, @Nullable Assessment assessment) {
    if (assessment == null) {
      String cause =
          profile.folding().folds() == 0
              ? "Validation was skipped"
              : "The labeled rows fill only one fold";
      summary.verdict(null, cause + ", so there is no comparison.");
      return;
    }
    assessment.addTo(summary, learner.task(), options.frontEnd());
    if (obstacle != null) {
      Verdict verdict = Verdict.cannotHelp(obstacle);
      summary.verdict(verdict.word(), options.frontEnd().word(verdict.explanation()));
    }
  }

  /**
   * Returns the warnings about the table itself, which apply to both the model and a kept teacher.
   */
  private List<Finding> tableWarnings() {
    if (tableWarnings == null) {
      tableWarnings =
          Stream.of(
                  LabelLeakage.warnings(profile, learner.sample(), learner.task().usesLogOdds()),
                  profile.warnings(),
                  learner.sample().warnings(),
                  shift.warnings(),
                  TrainingTask.warnings(learner.task(), profile),
                  options.keepTeacher() ? KeptTeacher.warnings(profile) : List.<Finding>of())
              .flatMap(List::stream)
              .toList();
    }
    return tableWarnings;
  }

  /** Returns all the warnings. Those that decided which model is saved come first. */
  private List<Finding> warnings(
      Learner.Fit fit,
      @Nullable Assessment assessment,
      TypicalRows typical,
      List<Finding> alarms,
      List<Finding> doubts) {
    List<Finding> warnings = new ArrayList<>();
    if (obstacle != null) {
      warnings.add(Finding.of("Trained labeled-only, because %s.", obstacle));
    }
    warnings.addAll(alarms);
    warnings.addAll(tableWarnings());

    warnings.addAll(fit.warnings());
    warnings.addAll(doubts);

    boolean losesToConstant = false;
    if (assessment != null) {
      Summary.HeldOut errors = assessment.comparison().heldOut();
      if (fit.backtest() != null) {
        warnings.addAll(fit.backtest().warnings(errors.coupled()));
      }
      warnings.addAll(assessment.warnings());
      warnings.addAll(HeavyTails.warnings(assessment.heldOut()));
      losesToConstant = errors.constant() < errors.coupled();
    }
    if (typical.haveOneOutput()) {
      warnings.add(
          Finding.text(
              "The model does no better than predicting a constant: it gives the same prediction to"
                  + " every row that was tried. Try more labels or other features."));
    } else if (losesToConstant) {
      warnings.add(
          Finding.text(
              "On held-out rows the model does no better than predicting a constant. Try more"
                  + " labels, other features or another learner."));
    }
    return warnings;
  }

  private Deployment deployment(
      Learner.Fit fit, @Nullable HeldOutRows heldOut, TypicalRows typical) {
    Predictor f = fit.predictor();

    return new Deployment(
        f,
        profile.layout().featureNames(),
        profile.featureFills(),
        learner.fences(),
        IntervalFit.of(learner, heldOut, typical, fit.spread()),
        typical.background(
            f,
            profile.layout(),
            profile.features(),
            profile.featureFills(),
            profile.folding().seed()),
        DriftSample.reference(learner, f, heldOut));
  }

  static Plots plots(
      Deployment deployment, @Nullable HeldOutRows heldOut, List<Plots.Dependence> dependence) {
    Intervals intervals = deployment.intervals();
    return heldOut == null
        ? new Plots(List.of(), List.of(), List.of(), dependence)
        : new Plots(
            ClassTables.roc(heldOut),
            ClassTables.confusion(heldOut),
            intervals == null ? List.of() : IntervalFit.bands(intervals, heldOut),
            dependence);
  }

  private static Summary.Chosen describe(Weighted part) {
    Candidate candidate = part.candidate();
    return new Summary.Chosen(
        candidate.method().key(),
        candidate.lambda(),
        candidate.alphaF(),
        candidate.alphaG(),
        part.weight(),
        candidate.settings());
  }

  static List<Summary.Reliance> strongest(List<Summary.Reliance> all) {
    return all.stream()
        .filter(entry -> entry.effect() != 0)
        .sorted(Comparator.comparingDouble(entry -> -Math.abs(entry.effect())))
        .limit(RELIANCE_ROWS)
        .toList();
  }
}
