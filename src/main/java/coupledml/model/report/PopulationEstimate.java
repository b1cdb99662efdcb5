package coupledml.model.report;

import coupledml.model.Summary;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The mean label, or one class's share, over labeled and unlabeled rows together, with its 95%
 * interval.
 *
 * @param name of the label, or of the class
 * @param labelsAlone the estimate from the labeled rows alone
 * @param equivalentLabels how many labels, drawn at random, would give an interval as narrow
 */
public record PopulationEstimate(
    String name,
    double estimate,
    double low,
    double high,
    Summary.Estimate labelsAlone,
    long equivalentLabels) {
  public static final Section<List<PopulationEstimate>> SECTION =
      Section.list("population", PopulationEstimate.class);

  private PopulationEstimate named(String other) {
    return new PopulationEstimate(other, estimate, low, high, labelsAlone, equivalentLabels);
  }

  public Summary.Estimate interval() {
    return new Summary.Estimate(estimate, low, high);
  }

  /**
   * Returns one estimate for each named class. {@code given} has either one for each class, or only
   * that of the second of two.
   */
  public static List<PopulationEstimate> ofClasses(
      List<PopulationEstimate> given, List<String> classes) {
    List<PopulationEstimate> all =
        given.size() == 1 ? List.of(given.get(0).complement(), given.get(0)) : given;
    return IntStream.range(0, Math.min(all.size(), classes.size()))
        .mapToObj(k -> all.get(k).named(classes.get(k)))
        .toList();
  }

  private PopulationEstimate complement() {
    Summary.Estimate alone =
        new Summary.Estimate(
            1 - labelsAlone.estimate(), 1 - labelsAlone.high(), 1 - labelsAlone.low());
    return new PopulationEstimate(name, 1 - estimate, 1 - high, 1 - low, alone, equivalentLabels);
  }
}
