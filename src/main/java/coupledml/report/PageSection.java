package coupledml.report;

/** A part of a page. It writes nothing if the summary lacks its figures. */
interface PageSection {
  void write();
}
