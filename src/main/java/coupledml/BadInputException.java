package coupledml;

import org.jspecify.annotations.Nullable;

/** The data or an option cannot be used. The message names the cause and what to do about it. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final @Nullable Finding finding;

  /** Creates the error from a message that is fit to show to a user. */
  public BadInputException(String message) {
    super(message);
    this.finding = null;
  }

  /** Creates the error and keeps the failure that revealed the bad input. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
    this.finding = null;
  }

  private BadInputException(Finding finding, FrontEnd frontEnd, @Nullable Throwable cause) {
    super(frontEnd.word(finding), cause);
    this.finding = finding;
  }

  /**
   * Internal: creates the error from a finding. Its message is worded for a Pipeline, and another
   * front end that catches it words it again.
   */
  public static BadInputException of(Finding finding) {
    return new BadInputException(finding, FrontEnd.PIPELINE, null);
  }

  /** Internal: creates the error from the template and the arguments of a {@link Finding}. */
  public static BadInputException of(String template, Object... arguments) {
    return of(Finding.of(template, arguments));
  }

  /** Internal: the same error, with the failure that revealed the bad input. */
  public BadInputException causedBy(Throwable cause) {
    return new BadInputException(finding(), FrontEnd.PIPELINE, cause);
  }

  /** Internal: the same error, with its message in the words of a front end. */
  public BadInputException wordedFor(FrontEnd frontEnd) {
    BadInputException worded = new BadInputException(finding(), frontEnd, getCause());
    worded.setStackTrace(getStackTrace());
    return worded;
  }

  /** Internal: returns the finding, from which the message can be worded for any front end. */
  public Finding finding() {
    return finding == null ? Finding.text(String.valueOf(getMessage())) : finding;
  }
}
