package coupledml.learner.dictionary;

import coupledml.math.Cancellation;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs that advance through the rounds together, so that one scan of a dictionary serves them all.
 *
 * <p>A scan reads every cached value however few atoms it is for, so it pays to fetch the atoms of
 * later rounds in advance. A <em>forecast</em> predicts them. It repeats the runs on a sample of
 * the rows, with the atoms chosen so far, and continues for a few rounds. A wrong forecast wastes
 * time but cannot change a result, because an atom's inner products do not depend on the other
 * atoms in its scan.
 *
 * @param teacher null if no run is coupled
 */
record Lockstep(List<Run> runs, GramColumns student, @Nullable GramColumns teacher) {
  /** The number of rounds that a forecast looks ahead. */
  static final int FORECAST_ROUNDS = 8;

  /**
   * Advances all runs by a number of rounds.
   *
   * @param onSample starts the same runs afresh on a sample of the rows, or is null for no
   *     forecasts
   */
  void advance(int rounds, @Nullable Supplier<Lockstep> onSample) {
    for (int round = 0; round < rounds; round++) {
      Cancellation.check();
      int horizon = Math.min(rounds, round + FORECAST_ROUNDS);
      if (!student.has(atomsOfF(runs), atomsOfG(runs))) {
        List<Run> wanted = withForecast(onSample, horizon);
        student.fetch(atomsOfF(wanted), teacher == null ? student : teacher, atomsOfG(wanted));
      }
      runs.parallelStream().forEach(Run::stepF);
      if (teacher != null) {
        if (!teacher.has(atomsOfG(runs), atomsOfF(coupled(runs)))) {
          List<Run> wanted = coupled(withForecast(onSample, horizon));
          teacher.fetch(atomsOfG(wanted), student, atomsOfF(wanted));
        }
        coupled(runs).parallelStream().forEach(Run::stepG);
      }
    }
  }

  /** Returns the runs, followed by a forecast of each after {@code rounds} rounds in all. */
  private List<Run> withForecast(@Nullable Supplier<Lockstep> onSample, int rounds) {
    if (onSample == null) {
      return runs;
    }
    Lockstep forecast = onSample.get();
    for (int k = 0; k < runs.size(); k++) {
      forecast.runs.get(k).follow(runs.get(k));
    }
    forecast.advance(rounds, null);
    return Stream.concat(runs.stream(), forecast.runs.stream()).toList();
  }

  private static List<Run> coupled(List<Run> runs) {
    return runs.stream().filter(Run::isCoupled).toList();
  }

  private static Set<Integer> atomsOfF(List<Run> runs) {
    return chosen(runs, Run::atomsOfF);
  }

  private static Set<Integer> atomsOfG(List<Run> runs) {
    return chosen(runs, Run::atomsOfG);
  }

  private static Set<Integer> chosen(List<Run> runs, Function<Run, List<Integer>> side) {
    return runs.stream()
        .flatMap(run -> side.apply(run).stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
