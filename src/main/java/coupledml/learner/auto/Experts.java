package coupledml.learner.auto;

import coupledml.engine.stack.CrossFit;
import java.util.List;
import java.util.stream.Stream;

/**
 * The cross-fitted experts of each view.
 *
 * @param privileged the families on (X, W), and then any coupled pairs; empty for labeled-only
 * @param presence empty unless some labeled and some unlabeled rows lack W
 * @param gaps whether some unlabeled rows lack W
 */
record Experts(CrossFit plain, List<CrossFit> privileged, List<CrossFit> presence, boolean gaps) {
  /** All that can score a row with W. */
  List<CrossFit> all(boolean withPresence) {
    return Stream.of(List.of(plain), privileged, withPresence ? presence : List.<CrossFit>of())
        .flatMap(List::stream)
        .toList();
  }

  /** All that can score a row without W. */
  List<CrossFit> withoutW() {
    return Stream.concat(Stream.of(plain), presence.stream()).toList();
  }
}
