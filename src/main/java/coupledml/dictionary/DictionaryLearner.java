package coupledml.dictionary;

import coupledml.BadInputException;
import coupledml.data.DataProfile;
import coupledml.data.Folding;
import coupledml.data.Layout;
import coupledml.data.ProfilePlan;
import coupledml.data.SampleRows;
import coupledml.data.Standardizer;
import coupledml.data.UnlabeledSample;
import coupledml.model.predictor.DictionaryPredictor;
import coupledml.model.predictor.Scaling;
import coupledml.select.Alternation;
import coupledml.select.Candidate;
import coupledml.select.CrossValidation;
import coupledml.select.HeldOutScores;
import coupledml.select.Learner;
import coupledml.select.Loss;
import coupledml.select.Method;
import coupledml.select.Options;
import coupledml.select.Sensitivity;
import coupledml.select.Weighted;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * f and g as sparse sums of atoms. The driver holds the rows, N·(columns + 1) doubles, and
 * broadcasts them; the executors hold the atoms' values, N·(|Df| + |Dg|) floats.
 */
public final class DictionaryLearner extends Learner {
  public static final int MAX_COLUMNS = 4096;
  public static final long MAX_ROWS = 2_000_000;
  public static final long MAX_TABLE_BYTES = 900L << 20;

  // While it is collected, turned and broadcast, the table exists several times over.
  private static final int TABLE_COPIES = 5;
  private static final int SAMPLED_ROWS = 5000;
  private static final List<Double> SHARES = List.of(0.03, 0.3, 3.0, 30.0);
  private static final List<Integer> ATOM_COUNTS = List.of(5, 10, 20, 40, 70);

  private final DataProfile<UnlabeledSample> profile;
  private final Options options;
  private final DictionarySettings settings;
  private final RowSource source;
  private final Scaling scaling;
  private final Search search;

  public DictionaryLearner(
      DataProfile<UnlabeledSample> profile,
      Options options,
      DictionarySettings settings,
      RowSource source) {
    super("dictionary", profile, false);
    this.profile = profile;
    this.options = options;
    this.settings = settings;
    this.source = source;
    requireFits();
    this.scaling = Standardizer.scaling(profile, options.standardize());
    long seed = profile.folding().seed();
    this.search =
        new Search(
            ColumnTable.of(sample, scaling, source.unlabeled(scaling, seed)),
            settings,
            options,
            profile.hasBinaryLabel(),
            seed);
  }

  public static ProfilePlan<UnlabeledSample> plan(Layout layout, Folding folding) {
    layout.requireAtMost(MAX_COLUMNS, "the dictionary learner");
    return ProfilePlan.of(
        layout,
        folding,
        () ->
            new UnlabeledSample(
                Math.min(SAMPLED_ROWS, ProfilePlan.sampleLimit(layout)), folding.seed()));
  }

  private void requireFits() {
    long rows = profile.rows().labeled() + profile.rows().unlabeled();
    long bytes = Double.BYTES * rows * (profile.layout().xSize() + profile.layout().wSize() + 1);
    if (rows > MAX_ROWS || bytes > MAX_TABLE_BYTES) {
      throw new BadInputException(
          "The table has "
              + rows
              + " rows and takes "
              + (bytes >> 20)
              + " MB, and the dictionary learner's limits are "
              + MAX_ROWS
              + " rows and "
              + (MAX_TABLE_BYTES >> 20)
              + " MB. Sample the unlabeled rows.");
    }
    if (TABLE_COPIES * bytes > Runtime.getRuntime().maxMemory() * 0.7) {
      throw new BadInputException(
          "The dictionary learner needs a driver heap of "
              + (long) (TABLE_COPIES * bytes / 0.7 / (1 << 20) + 1)
              + " MB for this table. Raise it with JAVA_OPTS=-Xmx or --driver-memory, or sample the"
              + " unlabeled rows.");
    }
    int mostLabels =
        settings.isLinear()
            ? ProfilePlan.sampleLimit(profile.layout())
            : Math.min(LabeledRidge.MAX_KERNEL_ROWS, ProfilePlan.sampleLimit(profile.layout()));
    if (profile.rows().labeled() > mostLabels) {
      throw new BadInputException(
          "The "
              + settings.dictionary()
              + " dictionary takes at most "
              + mostLabels
              + " labeled rows here, but there are "
              + profile.rows().labeled()
              + ". Keep fewer labels, or use the forest or neural learner.");
    }
  }

  @Override
  public List<Candidate> candidates(Method method) {
    List<String> fits =
        settings.refit() == null
            ? List.of("refit", "iterate")
            : List.of(settings.refit() ? "refit" : "iterate");
    List<Candidate> candidates = new ArrayList<>();
    for (Candidate base : Alternation.candidates(method, options, profile, SHARES)) {
      for (int atoms : settings.atoms() == null ? ATOM_COUNTS : List.of(settings.atoms())) {
        switch (base.method()) {
          case LABELED_ONLY -> candidates.add(base);
          case COUPLED ->
              fits.forEach(
                  fit ->
                      candidates.add(base.with(Search.ATOMS, atoms).with(Search.FINAL_FIT, fit)));
          case TWO_STAGE, DISTILLATION -> candidates.add(base.with(Search.ATOMS, atoms));
        }
      }
    }
    return candidates.stream().distinct().toList();
  }

  @Override
  protected SampleRows validationRows() {
    return SampleRows.of(profile, sample, SAMPLED_ROWS);
  }

  /** The fit on all rows advances with the folds, as it mostly picks the same atoms. */
  @Override
  protected HeldOutScores validate(List<Candidate> candidates, CrossValidation folds) {
    boolean placebo = folds.rows().shuffled();
    Search real =
        folds.withheld().isEmpty()
            ? search
            : search.over(
                ColumnTable.of(
                    sample,
                    scaling,
                    folds.rows().unlabeled().stream()
                        .map(row -> ColumnTable.scaled(row, scaling))
                        .toList()));
    Search done = placebo ? real.withShuffledW() : real;
    boolean probes = folds.probe() != null;
    List<Integer> every =
        probes ? List.of(Loss.ALL_FOLDS) : IntStream.range(0, sample.folds()).boxed().toList();
    done.run(
        candidates.stream()
            .filter(candidate -> !probes || !done.has(candidate, Loss.ALL_FOLDS))
            .toList(),
        IntStream.range(placebo && !probes ? 0 : Loss.ALL_FOLDS, probes ? 0 : sample.folds())
            .boxed()
            .toList(),
        source);
    List<List<AtomSum>> functions =
        candidates.stream().map(candidate -> done.functions(candidate, every)).toList();
    return folds.byFold(
        true,
        fold -> {
          ColumnTable inputs = ColumnTable.ofInputs(folds.inputs(fold), scaling);
          return List.of(
              AtomSum.onAll(
                  functions.stream().map(byFold -> byFold.get(every.indexOf(fold))).toList(),
                  inputs,
                  inputs.xSize()));
        });
  }

  /** The f of candidates that have been validated or fitted. */
  public DictionaryPredictor predictor(List<Weighted> chosen) {
    return predictor(
        AtomSum.blend(
            chosen.stream()
                .map(part -> search.functions(part.candidate(), List.of(Loss.ALL_FOLDS)).get(0))
                .toList(),
            chosen));
  }

  private DictionaryPredictor predictor(AtomSum f) {
    return new DictionaryPredictor(
        scaling.leading(profile.layout().xSize()), f.intercept(), f.atoms(), f.coefficients());
  }

  /** The paper's Two-Stage baseline, a ridge or kernel ridge on every row. It costs N³. */
  public DictionaryPredictor twoStageInFullClass() {
    double[] taught = search.ridge("XW").predict(search.table(), List.of(Loss.ALL_FOLDS))[0];
    return predictor(search.ridge("X").fitTaught(search.table(), taught));
  }

  /** The atoms' order and the objective of such a candidate. */
  public Map<String, Object> rounds(Candidate candidate) {
    return search.describe(candidate);
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    search.run(
        chosen.stream()
            .map(Weighted::candidate)
            .filter(candidate -> !search.has(candidate, Loss.ALL_FOLDS))
            .toList(),
        List.of(Loss.ALL_FOLDS),
        source);
    DictionaryPredictor f = predictor(chosen);
    Map<String, Object> details =
        new TreeMap<>(
            Map.of(
                "dictionary",
                settings.dictionary(),
                "atoms",
                f.atoms().size(),
                "rounds",
                chosen.stream().map(part -> rounds(part.candidate())).toList()));
    return new Fit(f, chosen, Sensitivity.of(f, sample), Sensitivity.MEASURE, details, List.of());
  }
}
