package coupledml.report;

import coupledml.model.Summary;
import java.util.List;
import java.util.function.BiFunction;

/** Writes {@code report.html}. */
public final class HtmlReport {
  /** The sections of the page, from the top down. */
  private static final List<BiFunction<Page, Summary, PageSection>> SECTIONS =
      List.of(
          VerdictSection::new,
          QualitySection::new,
          PopulationSection::new,
          SegmentsSection::new,
          AdditiveSection::new,
          ShapesSection::new,
          RelianceSection::new,
          ComparisonSection::new,
          PartsSection::new,
          JobSection::new);

  private HtmlReport() {}

  public static String of(Summary summary) {
    return Page.of(
        "The model of " + summary.label(),
        summary.generator(),
        page -> SECTIONS.forEach(section -> section.apply(page, summary).write()));
  }
}
