package coupledml;

import static coupledml.FrontEnd.COMMAND_LINE;
import static coupledml.FrontEnd.PIPELINE;
import static coupledml.FrontEnd.PYTHON;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class FrontEndTest {
  private static List<String> wordings(Finding finding) {
    return Stream.of(COMMAND_LINE, PYTHON, PIPELINE).map(end -> end.word(finding)).toList();
  }

  @Test
  void eachFrontEndSpellsAnOptionItsOwnWay() {
    assertThat(wordings(Finding.of("%s", Option.GROUP)))
        .containsExactly("--group", "group=", "setGroupCol");
    assertThat(wordings(Option.LAMBDA.withParam()))
        .containsExactly("lambdas (--lambda)", "lambdas=", "lambdas (setLambdas)");
    assertThat(PYTHON.word(Finding.of("%s", Option.OVERWRITE))).isEqualTo("overwrite=True");
  }

  @Test
  void aValueIsQuotedSoThatItCanBePasted() {
    assertThat(wordings(Finding.of("%s", Option.GROUP.with("it's \"a\""))))
        .containsExactly(
            "--group 'it'\\''s \"a\"'", "group='it\\'s \"a\"'", "setGroupCol(\"it's \\\"a\\\"\")");
  }

  @Test
  void adviceGivesWayWhereOneOfItsOptionsIsLacking() {
    Finding advice = Finding.of("Use %s or %s.", Option.PRIVILEGED, Option.IGNORE.with("a"));
    assertThat(wordings(advice.otherwise(Finding.text("Drop it."))))
        .containsExactly(
            "Use --privileged or --ignore a.", "Use privileged= or ignore='a'.", "Drop it.");
  }

  @Test
  void aUsersTextStaysText() {
    String name = "give --group x, 100%s";
    assertThat(wordings(Finding.join(" ", List.of(Finding.text(name), Finding.of("%s", name)))))
        .containsOnly(name + " " + name);
    assertThat(new BadInputException(name).wordedFor(PYTHON)).hasMessage(name);
  }

  @Test
  void anErrorIsWordedAfterItHasLeftATask() {
    BadInputException error =
        SerializationUtils.roundtrip(
            BadInputException.of(
                Finding.of("Give %s.", Option.FOLDS.with("2")).otherwise(Finding.NOTHING)));
    assertThat(error.wordedFor(COMMAND_LINE)).hasMessage("Give --folds 2.");
  }

  @Test
  void onlyTheSavedWordingLeavesOutTheCells() {
    Finding finding =
        Finding.of("It has %s. See %s.", Finding.quoting("'Ann'", "text"), Option.TEXT);
    List<String> warnings = new Warnings(PYTHON, List.of(finding));
    assertThat(warnings).containsExactly("It has 'Ann'. See text=.");
    assertThat(Warnings.of(warnings).withoutCells()).containsExactly("It has text. See text=.");
  }
}
