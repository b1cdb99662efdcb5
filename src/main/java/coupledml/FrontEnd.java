package coupledml;

import java.util.Locale;

/** Internal: the ways to use the library, each of which words a {@link Finding} for its users. */
public enum FrontEnd {
  /** The commands, whose options are flags. */
  COMMAND_LINE,
  /** {@code coupledml.train} and its model, whose options are keywords. */
  PYTHON,
  /** The stages, whose options are setters. {@code Scorer} uses this wording too. */
  PIPELINE;

  /** The finding as this front end's user reads it. */
  public String word(Finding finding) {
    return word(finding, true);
  }

  /** Words the finding without the cells that it quotes, for the copy that is saved in a model. */
  public String wordWithoutCells(Finding finding) {
    return word(finding, false);
  }

  private String word(Finding finding, boolean showsCells) {
    return String.format(
        Locale.ROOT,
        finding.template(),
        finding.arguments().stream().map(argument -> worded(argument, showsCells)).toArray());
  }

  private Object worded(Object argument, boolean showsCells) {
    if (argument instanceof Finding part) {
      return word(part, showsCells);
    } else if (argument instanceof Option option) {
      return option.spelled(this, null);
    } else if (argument instanceof Option.Setting setting) {
      return setting.option().spelled(this, setting.value());
    } else if (argument instanceof Finding.Choice choice) {
      return word(choice.readers().contains(this) ? choice.theirs() : choice.others(), showsCells);
    } else if (argument instanceof Finding.Private cells) {
      return showsCells ? cells.shown() : cells.saved();
    }
    return argument;
  }
}
