package coupledml.learner.glm;

import coupledml.engine.select.Candidate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Orders candidates so that each can start from the solution at the next smaller λ. */
public final class WarmStarts {
  private WarmStarts() {}

  /**
   * Splits the candidates into chains, each a list of positions. Along a chain λ rises, while the
   * penalties keep their place in the grid.
   */
  public static List<List<Integer>> chains(List<Candidate> candidates) {
    Map<Double, Integer> seenAtLambda = new HashMap<>();
    Map<Integer, List<Integer>> chains = new TreeMap<>();
    for (int c = 0; c < candidates.size(); c++) {
      Double lambda = candidates.get(c).lambda();
      int chain = lambda == null ? -1 - c : seenAtLambda.merge(lambda, 1, Integer::sum);
      chains.computeIfAbsent(chain, unused -> new ArrayList<>()).add(c);
    }
    return chains.values().stream()
        .map(
            chain ->
                chain.stream()
                    .sorted(
                        Comparator.comparingDouble(
                            c -> Objects.requireNonNullElse(candidates.get(c).lambda(), 0.0)))
                    .toList())
        .toList();
  }
}
