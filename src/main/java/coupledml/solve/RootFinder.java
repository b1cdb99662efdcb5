package coupledml.solve;

import coupledml.math.Kernels;
import coupledml.select.Weighted;
import java.util.List;
import java.util.function.Function;

/**
 * A solver of one candidate's equations that asks for evaluations, so that many can share a pass.
 */
public interface RootFinder {

  boolean isDone();

  boolean converged();

  /** The evaluation that it needs next. */
  Probe probe();

  /** Takes the rows' part of that evaluation. */
  void accept(Equations overRows);

  /** The best point so far, which is always finite. */
  double[] solution();

  /** Advances the solvers together until all are done, and returns the passes made. */
  static int run(List<? extends RootFinder> solvers, Function<List<Probe>, Equations[]> pass) {
    for (int passes = 0; ; passes++) {
      List<? extends RootFinder> active =
          solvers.stream().filter(solver -> !solver.isDone()).toList();
      if (active.isEmpty()) {
        return passes;
      }
      Equations[] results = pass.apply(active.stream().map(RootFinder::probe).toList());
      for (int i = 0; i < results.length; i++) {
        active.get(i).accept(results[i]);
      }
    }
  }

  /** The weighted sum of the solvers' solutions. */
  static double[] blend(List<? extends RootFinder> solvers, List<Weighted> chosen) {
    double[] blend = new double[solvers.get(0).solution().length];
    for (int c = 0; c < solvers.size(); c++) {
      Kernels.addScaled(blend, chosen.get(c).weight(), solvers.get(c).solution(), 0, blend.length);
    }
    return blend;
  }
}
