package coupledml.report;

import coupledml.model.Summary;

/** How the table was read, and the command that trained the model. */
record JobSection(Page page, Summary summary) implements PageSection {
  @Override
  public void write() {
    Summary.Job job = summary.job();
    if (job == null) {
      return;
    }
    page.element("h2", "How each column was read");
    page.note("The table was read as " + job.readAs() + ".");
    HtmlTable table = new HtmlTable("Column", "Role", "Read as", "#Missing");
    job.columns()
        .forEach(
            column ->
                table
                    .row(column.name())
                    .word(column.role())
                    .word(column.readAs())
                    .number(column.readAs().isEmpty() ? "" : Phrases.count(column.missing())));
    page.raw(table.finishWithNamesAbove());
    page.element("h2", "How to reproduce this run");
    page.element("pre", job.command());
  }
}
