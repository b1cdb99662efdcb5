package coupledml.learner.dictionary;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Loss;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.math.Hashes;
import coupledml.model.Atom;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs forward selection for many candidates and folds in lockstep, so that they share each scan of
 * the atoms.
 */
final class Search {
  static final String ATOMS = "numAtoms";
  static final String FINAL_FIT = "finalFit";

  private static final double REFIT_PENALTY = 1e-3;

  /** The number of unlabeled rows on which {@link Lockstep} forecasts the next atoms. */
  private static final int FORECAST_ROWS = 2048;

  /** Forecasts pay only if the table has several times as many rows as their sample. */
  private static final int LEAST_THINNING = 8;

  private final ColumnTable table;
  private final ColumnTable centres;
  private final @Nullable RowBlocks blocks;
  private final DictionarySettings settings;
  private final Options options;
  private final boolean binary;
  private final long seed;
  private final Map<String, LabeledRidge> ridges = new HashMap<>();
  private final Map<Key, Run> runs = new LinkedHashMap<>();

  private final Map<Key, Reach> reaches = new HashMap<>();

  private record Key(LossWeights terms, int fold) {}

  private record Reach(int rounds, boolean teacherProducts) {}

  /**
   * The runs of one {@link Lockstep}, apart from the rows that they read.
   *
   * @param teachers the fitted teachers of each view, with one for each fold
   * @param teacherOf the position of a run's teacher among the basis's teachers, if it has any
   */
  private record Plan(
      List<Key> keys,
      AtomGram.Basis basis,
      List<List<TeacherFit>> teachers,
      ToIntFunction<Key> teacherOf) {}

  /**
   * Creates a search.
   *
   * @param centres the rows that the atoms are made from. Its labeled rows must be those of the
   *     table.
   */
  Search(
      ColumnTable table,
      ColumnTable centres,
      DictionarySettings settings,
      Options options,
      boolean binary,
      long seed) {
    this(table, centres, null, settings, options, binary, seed);
  }

  private Search(
      ColumnTable table,
      ColumnTable centres,
      @Nullable RowBlocks blocks,
      DictionarySettings settings,
      Options options,
      boolean binary,
      long seed) {
    this.table = table;
    this.centres = centres;
    this.blocks = blocks;
    this.settings = settings;
    this.options = options;
    this.binary = binary;
    this.seed = seed;
  }

  Search withShuffledW() {
    Search placebo =
        new Search(
            table.withShuffledW(seed),
            centres.withShuffledW(seed),
            settings,
            options,
            binary,
            seed);
    ridges.entrySet().stream()
        .filter(entry -> entry.getKey().equals("X"))
        .forEach(entry -> placebo.ridges.put("X", entry.getValue()));
    return placebo;
  }

  /**
   * Returns a search over the same labeled rows and different unlabeled ones. It reuses the ridge
   * regressions that are already tuned.
   */
  Search over(ColumnTable other) {
    Search fresh = new Search(other, other, settings, options, binary, seed);
    fresh.ridges.putAll(ridges);
    return fresh;
  }

  /**
   * Returns a search over all rows, with the same atoms and ridge regressions.
   *
   * @param unlabeled the unlabeled rows in the cluster, or null if the table holds them
   */
  Search overAll(ColumnTable all, @Nullable RowBlocks unlabeled) {
    Search whole = new Search(all, centres, unlabeled, settings, options, binary, seed);
    whole.ridges.putAll(ridges);
    return whole;
  }

  ColumnTable table() {
    return table;
  }

  /** Returns the ridge regression of the label on "X", "W" or "XW". */
  LabeledRidge ridge(String view) {
    return ridges.computeIfAbsent(
        view,
        unused ->
            new LabeledRidge(
                table,
                view.equals("W") ? table.xSize() : 0,
                view.equals("X") ? table.xSize() : table.columns().length,
                settings.isLinear(),
                binary,
                view.equals("X")
                    ? options.method() == Method.LABELED_ONLY ? options.alphaF() : null
                    : options.alphaG()));
  }

  private static Key key(Candidate candidate, int fold) {
    return new Key(
        LossWeights.of(
            new Candidate(
                candidate.method(), candidate.lambda(), null, null, candidate.settings())),
        fold);
  }

  /**
   * Returns whether an earlier run covers this candidate: it has enough rounds, and has a teacher
   * if the candidate needs one.
   */
  private boolean has(Candidate candidate, int fold) {
    Reach reach = reaches.get(key(candidate, fold));
    return reach != null
        && reach.rounds() >= rounds(candidate)
        && (reach.teacherProducts() || !isRefit(candidate));
  }

  /** Selects atoms, without each of the folds, for the candidates that no earlier run covers. */
  void run(List<Candidate> all, List<Integer> folds, RowSource source) {
    Set<Key> wanted =
        all.stream()
            .filter(candidate -> candidate.method() != Method.LABELED_ONLY)
            .filter(candidate -> !folds.stream().allMatch(fold -> has(candidate, fold)))
            .map(candidate -> key(candidate, 0))
            .collect(Collectors.toSet());
    // Candidates with the same key share a run. A new run replaces the old one, so it must cover
    // all of them.
    List<Candidate> candidates =
        all.stream().filter(candidate -> wanted.contains(key(candidate, 0))).toList();
    if (candidates.isEmpty()) {
      return;
    }
    boolean coupled =
        candidates.stream().anyMatch(candidate -> candidate.method() == Method.COUPLED);
    // A fold's held-out labels must not tune its atoms, so each fold has its own bandwidth. Only
    // folds whose bandwidths agree have the same atoms and can share a scan.
    Function<Integer, List<Double>> bandwidths =
        fold ->
            Stream.of("X", "XW")
                .limit(!settings.dictionary().equals("rbf") ? 0 : coupled ? 2 : 1)
                .map(view -> ridge(view).tuning(fold).gamma())
                .toList();
    folds.stream()
        .collect(Collectors.groupingBy(bandwidths))
        .values()
        .forEach(alike -> runInStep(candidates, alike, coupled, source));
  }

  private void runInStep(
      List<Candidate> candidates, List<Integer> folds, boolean coupled, RowSource source) {
    List<Atom> ofF = atoms("X", table.xSize(), folds.get(0));
    List<Atom> ofG = coupled ? atoms("XW", table.columns().length, folds.get(0)) : List.of();
    int rounds = candidates.stream().mapToInt(Search::rounds).max().orElseThrow();
    List<LossWeights> terms =
        candidates.stream().map(candidate -> key(candidate, 0).terms()).distinct().toList();
    List<Key> keys =
        terms.stream().flatMap(term -> folds.stream().map(fold -> new Key(term, fold))).toList();
    requireRoom((long) keys.size() * rounds, Math.max(ofF.size(), ofG.size()));
    List<Boolean> seeingX =
        candidates.stream().anyMatch(Search::isRefit)
            ? terms.stream().map(LossWeights::teacherSeesX).distinct().toList()
            : List.of();
    List<List<TeacherFit>> teachers =
        seeingX.stream().map(seesX -> ridge(seesX ? "XW" : "W").teachers(folds)).toList();
    AtomGram.Basis basis =
        new AtomGram.Basis(
            teachers.stream().flatMap(List::stream).toList(),
            ofF,
            table.xSize(),
            ofG,
            table.columns().length);
    boolean linear = settings.isLinear() && table.columns().length <= LinearProducts.MOST_COLUMNS;
    AtomGram unlabeled =
        blocks == null
            ? null
            : linear ? AtomGram.ofLinear(blocks, basis) : AtomGram.of(blocks, basis);
    boolean local = linear || (long) table.rows() * (ofF.size() + ofG.size()) <= source.localCells;
    Plan plan =
        new Plan(
            keys,
            basis,
            teachers,
            key ->
                seeingX.indexOf(key.terms().teacherSeesX()) * folds.size()
                    + folds.indexOf(key.fold()));
    try (Cluster cluster = local ? null : new Cluster(source.context.get(), table)) {
      Lockstep all = starter(plan, table, products(table, linear, cluster), unlabeled).get();
      all.advance(
          rounds, !linear && forecastsPay(plan, rounds, source) ? starterOnSample(plan) : null);
      for (int k = 0; k < keys.size(); k++) {
        runs.put(keys.get(k), all.runs().get(k));
        reaches.put(keys.get(k), new Reach(rounds, !teachers.isEmpty()));
      }
    }
  }

  /**
   * Returns a supplier that starts the plan's runs on these rows. The runs of all its calls share
   * their inner products.
   */
  private Supplier<Lockstep> starter(
      Plan plan,
      ColumnTable rows,
      BiFunction<List<Atom>, Integer, InnerProducts> products,
      @Nullable AtomGram unlabeled) {
    AtomGram.Basis basis = plan.basis();
    GramColumns student =
        new GramColumns(
            rows,
            basis.ofF(),
            basis.xSize(),
            products.apply(basis.ofF(), basis.xSize()),
            unlabeled,
            basis.firstOfF());
    GramColumns teacher =
        basis.ofG().isEmpty()
            ? null
            : new GramColumns(
                rows,
                basis.ofG(),
                basis.zSize(),
                products.apply(basis.ofG(), basis.zSize()),
                unlabeled,
                basis.firstOfG());
    List<Run.TeacherProducts> teacherProducts =
        student.teacherProducts(weightedValues(plan.teachers(), rows));
    Function<Key, Run> start =
        key -> {
          Run run = new Run(rows, student, teacher, key.terms(), key.fold(), options.standardize());
          if (!teacherProducts.isEmpty()) {
            run.learnFrom(teacherProducts.get(plan.teacherOf().applyAsInt(key)));
          }
          return run;
        };
    return () -> new Lockstep(plan.keys().stream().map(start).toList(), student, teacher);
  }

  private Supplier<Lockstep> starterOnSample(Plan plan) {
    ColumnTable sample = table.thinnedTo(FORECAST_ROWS);
    return starter(plan, sample, products(sample, false, null), null);
  }

  /**
   * Returns whether forecasts take less time than the scans that they save, and fit on the driver.
   * Each forecast repeats the earlier rounds of every run, in a time that grows with their square.
   */
  private boolean forecastsPay(Plan plan, int rounds, RowSource source) {
    int ofF = plan.basis().ofF().size();
    int ofG = plan.basis().ofG().size();
    long sampled = (long) table.labeled() + FORECAST_ROWS;
    long choices = (long) plan.keys().size() * rounds;
    // The forecasts keep arrays of their own, and at worst every atom that they predict is wrong.
    long bytes = 2 * bytes(choices, choices * (Lockstep.FORECAST_ROUNDS + 1), Math.max(ofF, ofG));
    return table.rows() >= LEAST_THINNING * sampled
        && table.rows() >= choices * rounds
        && sampled * (ofF + ofG) <= source.localCells
        && bytes <= Runtime.getRuntime().maxMemory() / 2;
  }

  /** Refuses a search that could need over half of the driver's heap. */
  private void requireRoom(long choices, int atoms) {
    long bytes = bytes(choices, choices, atoms);
    if (bytes > Runtime.getRuntime().maxMemory() / 2) {
      throw new BadInputException(
          "The dictionary learner's search may need "
              + (bytes >> 19)
              + " MB of the driver's heap. Raise the driver's memory, or lower dictionarySize,"
              + " numAtoms, the number of folds or the number of lambdas.");
    }
  }

  /**
   * Returns the most memory that a search needs. For f and for g, every choice of an atom keeps one
   * array as long as the dictionary, and every distinct fetched atom keeps about one for each
   * segment.
   */
  private long bytes(long choices, long fetched, int atoms) {
    return 2L
        * Double.BYTES
        * atoms
        * (choices + Math.min(fetched, atoms) * (table.segments().size() + 1));
  }

  private List<Atom> atoms(String view, int width, int fold) {
    List<double[]> labeled =
        centres.segments().stream()
            .filter(segment -> segment.isLabeled() && (segment.hasW() || view.equals("X")))
            .flatMap(segment -> IntStream.range(segment.from(), segment.to()).boxed())
            .sorted(Comparator.comparingInt(row -> centres.samplePositions()[row]))
            .map(row -> centres.row(row, width))
            .toList();
    int unlabeled =
        Math.min(Dictionaries.unlabeledRows(settings), centres.rows() - centres.labeled());
    List<double[]> sample =
        Stream.concat(
                labeled.stream(),
                IntStream.range(centres.labeled(), centres.labeled() + unlabeled)
                    .mapToObj(row -> centres.row(row, width)))
            .toList();
    return Dictionaries.make(
        settings,
        sample,
        labeled.size(),
        () -> ridge(view).tuning(fold).gamma(),
        Hashes.ofText(seed, view));
  }

  /**
   * Returns a factory for the inner products over some rows. It takes a dictionary's atoms and the
   * number of columns that they read.
   */
  private static BiFunction<List<Atom>, Integer, InnerProducts> products(
      ColumnTable rows, boolean linear, @Nullable Cluster cluster) {
    if (linear) {
      List<double[][]> grams = LinearProducts.grams(rows);
      return (atoms, width) -> new LinearProducts(rows, grams, atoms, width);
    }

    return (atoms, width) -> new AtomStore(rows, atoms, width, cluster);
  }

  private static double[][] weightedValues(List<List<TeacherFit>> byView, ColumnTable rows) {
    double[][] weighted =
        byView.stream()
            .flatMap(teachers -> Arrays.stream(TeacherFit.onAll(teachers, rows)))
            .toArray(double[][]::new);
    for (double[] values : weighted) {
      Arrays.setAll(values, i -> values[i] * rows.weights()[i]);
    }
    return weighted;
  }

  /** Returns how many runs the candidates need for one fold. */
  static int runCount(List<Candidate> candidates) {
    return (int) candidates.stream().map(candidate -> key(candidate, 0)).distinct().count();
  }

  static int rounds(Candidate candidate) {
    return (int) candidate.number(ATOMS);
  }

  private static boolean isRefit(Candidate candidate) {
    return !"iterate".equals(candidate.settings().get(FINAL_FIT));
  }

  /** Returns a candidate's f without each of these folds. {@link #run} must have covered them. */
  List<AtomSum> functions(Candidate candidate, List<Integer> folds) {
    if (candidate.method() == Method.LABELED_ONLY) {
      return ridge("X").fit(folds);
    }
    Double penalty =
        isRefit(candidate) ? Objects.requireNonNullElse(options.alphaF(), REFIT_PENALTY) : null;
    return folds.stream()
        .map(
            fold ->
                requireNonNull(runs.get(key(candidate, fold))).function(rounds(candidate), penalty))
        .toList();
  }

  Map<String, Object> describe(Candidate candidate) {
    return candidate.method() == Method.LABELED_ONLY
        ? Map.of("penalty", ridge("X").tuning(Loss.ALL_FOLDS).penalty())
        : requireNonNull(runs.get(key(candidate, Loss.ALL_FOLDS))).describe(rounds(candidate));
  }
}
