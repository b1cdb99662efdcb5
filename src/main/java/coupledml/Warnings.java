package coupledml;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Internal: findings as the list of sentences that a summary shows. The list keeps its findings, so
 * that saving a model can word them again without the cells that they quote.
 */
public final class Warnings extends AbstractList<String> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final FrontEnd frontEnd;
  private final List<Finding> findings;

  /** The findings in the words of one front end. */
  public Warnings(FrontEnd frontEnd, List<Finding> findings) {
    this.frontEnd = frontEnd;
    this.findings = List.copyOf(findings);
  }

  /** The findings behind a summary's warnings. Those that were read from JSON are plain text. */
  public static Warnings of(List<String> sentences) {
    return sentences instanceof Warnings warnings
        ? warnings
        : new Warnings(FrontEnd.PIPELINE, sentences.stream().map(Finding::text).toList());
  }

  /** These warnings, with others in front. */
  public Warnings after(List<Finding> earlier) {
    return new Warnings(frontEnd, Stream.concat(earlier.stream(), findings.stream()).toList());
  }

  /** The values behind the sentences. */
  public List<Finding> findings() {
    return findings;
  }

  /** The sentences that a saved model may hold. */
  public List<String> withoutCells() {
    return findings.stream().map(frontEnd::wordWithoutCells).toList();
  }

  @Override
  public String get(int index) {
    return frontEnd.word(findings.get(index));
  }

  @Override
  public int size() {
    return findings.size();
  }
}
