package coupledml.dictionary;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.math.Hashes;
import coupledml.model.Atom;
import coupledml.select.Candidate;
import coupledml.select.Loss;
import coupledml.select.LossWeights;
import coupledml.select.Method;
import coupledml.select.Options;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs forward selection for many candidates and folds in step, so that they share each scan. */
final class Search {
  static final String ATOMS = "numAtoms";
  static final String FINAL_FIT = "finalFit";

  private static final double REFIT_PENALTY = 1e-3;

  private final ColumnTable table;
  private final DictionarySettings settings;
  private final Options options;
  private final boolean binary;
  private final long seed;
  private final Map<String, LabeledRidge> ridges = new HashMap<>();
  private final Map<Key, Run> runs = new LinkedHashMap<>();

  private record Key(LossWeights terms, int fold) {}

  Search(
      ColumnTable table, DictionarySettings settings, Options options, boolean binary, long seed) {
    this.table = table;
    this.settings = settings;
    this.options = options;
    this.binary = binary;
    this.seed = seed;
  }

  Search withShuffledW() {
    Search placebo = new Search(table.withShuffledW(seed), settings, options, binary, seed);
    ridges.entrySet().stream()
        .filter(entry -> entry.getKey().equals("X"))
        .forEach(entry -> placebo.ridges.put("X", entry.getValue()));
    return placebo;
  }

  /**
   * A search over the same labeled rows and other unlabeled ones, with the ridges that are tuned
   * already.
   */
  Search over(ColumnTable other) {
    Search fresh = new Search(other, settings, options, binary, seed);
    fresh.ridges.putAll(ridges);
    return fresh;
  }

  ColumnTable table() {
    return table;
  }

  /** The tuned ridge on the view X, W or XW. */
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

  boolean has(Candidate candidate, int fold) {
    return candidate.method() == Method.LABELED_ONLY || runs.containsKey(key(candidate, fold));
  }

  /** Selects atoms for the candidates, without each fold in turn. */
  void run(List<Candidate> all, List<Integer> folds, RowSource source) {
    List<Candidate> candidates =
        all.stream().filter(candidate -> candidate.method() != Method.LABELED_ONLY).toList();
    if (candidates.isEmpty()) {
      return;
    }
    boolean coupled =
        candidates.stream().anyMatch(candidate -> candidate.method() == Method.COUPLED);
    // A fold's own labels must not tune its atoms, so only folds whose bandwidths agree share a
    // scan.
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
    requireRoom(
        candidates.stream().map(candidate -> key(candidate, 0)).distinct().count()
            * folds.size()
            * rounds,
        Math.max(ofF.size(), ofG.size()));
    List<double[][]> grams =
        settings.isLinear() && table.columns().length <= LinearProducts.MOST_COLUMNS
            ? LinearProducts.grams(table)
            : null;
    boolean local =
        grams != null || (long) table.rows() * (ofF.size() + ofG.size()) <= source.localCells;
    try (Cluster cluster = local ? null : new Cluster(source.context.get(), table)) {
      BiFunction<List<Atom>, Integer, GramColumns> columns =
          (atoms, width) ->
              new GramColumns(
                  table,
                  atoms,
                  width,
                  grams != null
                      ? new LinearProducts(table, grams, atoms, width)
                      : new AtomStore(table, atoms, width, cluster));
      GramColumns student = columns.apply(ofF, table.xSize());
      GramColumns teacher = coupled ? columns.apply(ofG, table.columns().length) : null;
      Map<Key, Run> started = new LinkedHashMap<>();
      candidates.forEach(
          candidate ->
              folds.forEach(
                  fold ->
                      started.computeIfAbsent(
                          key(candidate, fold),
                          key ->
                              new Run(
                                  table,
                                  student,
                                  teacher,
                                  key.terms(),
                                  fold,
                                  options.standardize()))));
      if (candidates.stream().anyMatch(Search::isRefit)) {
        started.keySet().stream()
            .map(key -> key.terms().teacherSeesX())
            .distinct()
            .forEach(seesX -> teach(started, student, folds, seesX));
      }
      advance(List.copyOf(started.values()), student, teacher, rounds);
      runs.putAll(started);
    }
  }

  /**
   * On each side, every choice keeps a row of coordinates, and every distinct atom its Gram
   * columns.
   */
  private void requireRoom(long choices, int atoms) {
    long bytes =
        2L
            * Double.BYTES
            * atoms
            * (choices + Math.min(choices, atoms) * (table.segments().size() + 1));
    if (bytes > Runtime.getRuntime().maxMemory() / 2) {
      throw new BadInputException(
          "This search may need "
              + (bytes >> 19)
              + " MB of the driver's heap. Raise that, or lower dictionarySize, numAtoms, the folds"
              + " or the count of lambdas.");
    }
  }

  private List<Atom> atoms(String view, int width, int fold) {
    List<double[]> labeled =
        table.segments().stream()
            .filter(segment -> segment.isLabeled() && (segment.hasW() || view.equals("X")))
            .flatMap(segment -> IntStream.range(segment.from(), segment.to()).boxed())
            .sorted(Comparator.comparingInt(row -> table.samplePositions()[row]))
            .map(row -> table.row(row, width))
            .toList();
    int unlabeled =
        settings.isLinear()
            ? 0
            : Math.min(
                Objects.requireNonNullElse(settings.size(), Dictionaries.DEFAULT_SIZE),
                table.rows() - table.labeled());
    List<double[]> sample =
        Stream.concat(
                labeled.stream(),
                IntStream.range(table.labeled(), table.labeled() + unlabeled)
                    .mapToObj(row -> table.row(row, width)))
            .toList();
    return Dictionaries.make(
        settings,
        sample,
        labeled.size(),
        () -> ridge(view).tuning(fold).gamma(),
        Hashes.ofText(seed, view));
  }

  private void teach(
      Map<Key, Run> started, GramColumns student, List<Integer> folds, boolean seesX) {
    double[][] weighted = ridge(seesX ? "XW" : "W").predict(table, folds);
    for (double[] values : weighted) {
      Arrays.setAll(values, i -> values[i] * table.weights()[i]);
    }
    List<double[][]> products = student.withVectors(weighted);
    started.forEach(
        (key, run) -> {
          if (key.terms().teacherSeesX() == seesX) {
            int k = folds.indexOf(key.fold());
            run.learnFrom(new Run.Taught(products.get(k), table.segmentSums(weighted[k])));
          }
        });
  }

  /** Each round reads each dictionary once, for the atoms that any run has newly chosen. */
  private static void advance(
      List<Run> active, GramColumns student, @Nullable GramColumns teacher, int rounds) {
    List<Run> coupled = active.stream().filter(Run::isCoupled).toList();
    for (int round = 0; round < rounds; round++) {
      student.fetch(
          chosen(active, Run::atomsOfF),
          teacher == null ? student : teacher,
          chosen(coupled, Run::atomsOfG));
      active.parallelStream().forEach(Run::stepF);
      if (teacher != null) {
        teacher.fetch(chosen(coupled, Run::atomsOfG), student, chosen(coupled, Run::atomsOfF));
        coupled.parallelStream().forEach(Run::stepG);
      }
    }
  }

  private static Set<Integer> chosen(List<Run> runs, Function<Run, List<Integer>> side) {
    return runs.stream()
        .flatMap(run -> side.apply(run).stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static int rounds(Candidate candidate) {
    return (int) candidate.number(ATOMS);
  }

  private static boolean isRefit(Candidate candidate) {
    return !"iterate".equals(candidate.settings().get(FINAL_FIT));
  }

  /** A candidate's f without each of these folds, once {@link #run} has covered them. */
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
