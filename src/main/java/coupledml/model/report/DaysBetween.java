package coupledml.model.report;

import java.util.List;

/** Two date columns whose difference {@code auto} added as a derived feature. */
public record DaysBetween(String from, String to) {
  public static final Section<List<DaysBetween>> SECTION =
      Section.detailList("daysBetween", DaysBetween.class);
}
