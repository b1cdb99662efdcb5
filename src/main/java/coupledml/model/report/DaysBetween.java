package coupledml.model.report;

import java.util.List;

/** Two columns of dates whose difference {@code auto} took as a further feature. */
public record DaysBetween(String from, String to) {
  public static final Section<List<DaysBetween>> SECTION =
      Section.detailList("daysBetween", DaysBetween.class);
}
