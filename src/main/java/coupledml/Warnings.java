package coupledml;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Internal: a summary's warnings. It is a list of sentences that also keeps the underlying
 * findings, so that they can be worded again without any quoted cells when the model is saved.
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

  /** Returns the {@code earlier} warnings followed by these. */
  public Warnings after(List<Finding> earlier) {
    return new Warnings(frontEnd, Stream.concat(earlier.stream(), findings.stream()).toList());
  }

  /** Returns the findings from which the sentences are worded. */
  public List<Finding> findings() {
    return findings;
  }

  /** Returns the sentences without any quoted cells, as a saved model stores them. */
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
