package coupledml;

/** The data or an option cannot be used. The message names the cause and what to do about it. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates the error from a message that is fit to show to a user. */
  public BadInputException(String message) {
    super(message);
  }

  /** Creates the error and keeps the failure that revealed the bad input. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
