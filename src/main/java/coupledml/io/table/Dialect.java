package coupledml.io.table;

import java.io.Serializable;

/**
 * The quoting rules of a delimited file, as a state machine. The parser and the splitter run the
 * same machine, so they agree on where records end. That is what allows a file with quoted line
 * breaks to be read in parallel.
 *
 * @param backslash whether a backslash escapes the next character in quotes, as Spark writes it
 */
record Dialect(char separator, boolean backslash) implements Serializable {

  enum State {
    /** Nothing but spaces so far, so a quote would open the field. */
    START,
    BARE,
    QUOTED,
    ESCAPED,
    /** Just past a quote, which either closes the field or is the first of a doubled pair. */
    CLOSED
  }

  State next(State state, int c) {
    if (state == State.QUOTED) {
      return c == '"' ? State.CLOSED : c == '\\' && backslash ? State.ESCAPED : State.QUOTED;
    }
    if (state == State.ESCAPED) {
      return State.QUOTED;
    }
    if (c == separator || c == '\n' || c == '\r') {
      return State.START;
    }
    if (c == '"' && state != State.BARE) {
      return State.QUOTED;
    }
    return state == State.START && (c == ' ' || c == '\t') ? State.START : State.BARE;
  }
}
