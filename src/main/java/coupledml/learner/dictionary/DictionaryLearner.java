package coupledml.learner.dictionary;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.Standardizer;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Alternation;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.select.Sensitivity;
import coupledml.engine.select.Split;
import coupledml.engine.select.Weighted;
import coupledml.engine.verdict.CovariateShift;
import coupledml.model.predictor.Atoms;
import coupledml.model.predictor.DictionaryPredictor;
import coupledml.model.predictor.Scaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits f and g as sparse sums of atoms. Candidates are validated on the driver's samples. The final
 * fit uses all rows: it broadcasts and scans them with an {@link AtomStore}, or sums an {@link
 * AtomGram} over them if they are too many or if that is quicker.
 */
public final class DictionaryLearner extends Learner {
  public static final int MAX_COLUMNS = 4096;

  private static final int SAMPLED_ROWS = 10_000;
  private static final List<Double> SHARES = List.of(0.03, 0.3, 3.0, 30.0);
  private static final List<Integer> ATOM_COUNTS = List.of(5, 10, 20, 40, 70);

  private final DataProfile<UnlabeledSample> profile;
  private final Options options;
  private final DictionarySettings settings;
  private final RowSource source;
  private final Scaling scaling;
  private final Search search;
  private final Map<SampleRows.Variant, Search> searches = new HashMap<>();
  private @Nullable RowBlocks blocks;
  private @Nullable Search whole;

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
    requireFewLabels();
    this.scaling = Standardizer.scaling(profile, options.standardize());
    this.blocks =
        source.blocksIfLarge(profile.rows().labeled() + profile.rows().unlabeled(), scaling);
    this.search =
        new Search(
            table(SAMPLED_ROWS),
            table(Dictionaries.unlabeledRows(settings)),
            settings,
            options,
            task.hasClasses(),
            profile.folding().seed());
    this.whole = blocks == null && profile.aggregator().isComplete(SAMPLED_ROWS) ? search : null;
  }

  /**
   * Returns a table of the labeled rows and at most {@code unlabeled} sampled rows, which are
   * reweighted to stand for all unlabeled rows.
   */
  private ColumnTable table(int unlabeled) {
    return table(SampleRows.of(profile, sample, unlabeled).unlabeled());
  }

  private ColumnTable table(List<Example> unlabeled) {
    return ColumnTable.of(
        sample, scaling, unlabeled.stream().map(row -> ColumnTable.scaled(row, scaling)).toList());
  }

  /**
   * Returns the search over all rows. It is built on first use, on the path that suits the
   * candidates that are to be fitted then.
   */
  private Search whole(List<Candidate> candidates) {
    if (whole == null) {
      if (blocks == null && settings.dictionary().equals("rbf")) {
        blocks = blocksIfQuicker(candidates);
      }
      ColumnTable labeled = search.table().withRoomFor(0);
      whole =
          search.overAll(
              blocks == null ? source.collect(labeled, scaling, profile.folding().seed()) : labeled,
              blocks);
    }
    return whole;
  }

  private @Nullable RowBlocks blocksIfQuicker(List<Candidate> candidates) {
    List<Candidate> selecting =
        candidates.stream().filter(candidate -> candidate.method() != Method.LABELED_ONLY).toList();
    boolean coupled =
        selecting.stream().anyMatch(candidate -> candidate.method() == Method.COUPLED);
    return source.blocksIfQuicker(
        profile.rows().labeled() + profile.rows().unlabeled(),
        (coupled ? 2 : 1) * Dictionaries.size(settings, sample.size()),
        selecting.stream().mapToInt(Search::rounds).max().orElse(0),
        Search.runCount(selecting),
        scaling);
  }

  /**
   * Plans the profile. Its sample of unlabeled rows must be large enough for making the atoms, for
   * the tests for a shift, and for validation.
   */
  public static ProfilePlan<UnlabeledSample> plan(
      Layout layout, Folding folding, DictionarySettings settings) {
    layout.requireAtMost(MAX_COLUMNS, "the dictionary learner");
    int wanted =
        Math.max(
            Dictionaries.unlabeledRows(settings),
            folding.folds() == 0 ? CovariateShift.COMPARED_ROWS : SAMPLED_ROWS);
    int limit = Math.min(wanted, ProfilePlan.sampleLimit(layout));
    return ProfilePlan.of(layout, folding, () -> new UnlabeledSample(limit, folding.seed()));
  }

  private void requireFewLabels() {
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

  /**
   * Scores the candidates. If the sample holds every row, the final fit is run together with the
   * folds, because it mostly picks the same atoms and can share their scans.
   */
  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    Search own =
        searches.computeIfAbsent(
            splits.get(0).rows().variant(), variant -> search(splits.get(0).rows()));
    List<Integer> folds = splits.stream().map(Split::fold).toList();
    own.run(
        candidates,
        own == whole
            ? Stream.concat(Stream.of(Loss.ALL_FOLDS), folds.stream()).distinct().toList()
            : folds,
        source);
    List<List<AtomSum>> functions =
        candidates.stream().map(candidate -> own.functions(candidate, folds)).toList();
    return Split.inParallel(
        splits,
        split -> {
          ColumnTable inputs = ColumnTable.ofInputs(split.scored(), scaling);
          return List.of(
              AtomSum.onAll(
                  functions.stream()
                      .map(byFold -> byFold.get(folds.indexOf(split.fold())))
                      .toList(),
                  inputs,
                  inputs.xSize()));
        });
  }

  private Search search(SampleRows rows) {
    return rows.withSameView(
        () ->
            rows.variant().equals(SampleRows.Variant.REAL)
                ? search
                : search.over(table(rows.unlabeled())),
        search::withShuffledW);
  }

  /**
   * Returns the blend of these candidates on all rows, first fitting any that have not been fitted
   * yet.
   */
  public DictionaryPredictor predictor(List<Weighted> chosen) {
    Search all = fitted(chosen.stream().map(Weighted::candidate).toList());
    return predictor(
        AtomSum.blend(
            chosen.stream()
                .map(part -> all.functions(part.candidate(), List.of(Loss.ALL_FOLDS)).get(0))
                .toList(),
            chosen));
  }

  private Search fitted(List<Candidate> candidates) {
    if (candidates.stream().allMatch(candidate -> candidate.method() == Method.LABELED_ONLY)) {
      return search;
    }
    Search all = whole(candidates);
    all.run(candidates, List.of(Loss.ALL_FOLDS), source);
    return all;
  }

  private DictionaryPredictor predictor(AtomSum f) {
    return new DictionaryPredictor(
        scaling.leading(profile.layout().xSize()), f.intercept(), f.atoms(), f.coefficients());
  }

  /**
   * Fits the paper's Two-Stage baseline: a ridge or kernel ridge regression on the labels and the
   * pseudo-labels. All N rows must be in memory, and the time grows as N³.
   */
  public DictionaryPredictor twoStageInFullClass() {
    Search all = whole(List.of());
    double[] pseudoLabels =
        TeacherFit.onAll(all.ridge("XW").teachers(List.of(Loss.ALL_FOLDS)), all.table())[0];
    return predictor(all.ridge("X").fitPseudoLabels(all.table(), pseudoLabels));
  }

  /** Returns the order in which a candidate chose its atoms, and its objective after each round. */
  public Map<String, Object> rounds(Candidate candidate) {
    return fitted(List.of(candidate)).describe(candidate);
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    DictionaryPredictor f = predictor(chosen);
    Map<String, Object> details =
        new TreeMap<>(
            Map.of(
                "dictionary",
                settings.dictionary(),
                "atoms",
                f.atoms().size(),
                "path",
                blocks == null ? "broadcast" : "blocks",
                "rounds",
                chosen.stream().map(part -> rounds(part.candidate())).toList()));
    long storedRows = storedRows(f);
    details.put("storedRows", storedRows);
    return new Fit(
        f,
        chosen,
        Sensitivity.of(f, sample, profile().layout().featureNames(), List.of()),
        Sensitivity.MEASURE,
        details,
        storedRows == 0
            ? List.of()
            : List.of(
                Finding.text(
                    "The model stores "
                        + storedRows
                        + (storedRows == 1 ? " training row" : " training rows")
                        + " of X, as the centres of its RBF atoms. Keep it as private as the table,"
                        + " or set dictionary to projection.")));
  }

  /**
   * Counts the training rows that the model stores. Each RBF atom is centred on one, and several
   * atoms may share a row.
   */
  private static long storedRows(DictionaryPredictor f) {
    return f.atoms().stream()
        .filter(Atoms.Radial.class::isInstance)
        .map(atom -> Arrays.stream(((Atoms.Radial) atom).centre()).boxed().toList())
        .distinct()
        .count();
  }
}
