package coupledml.cli;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Prints the class path of the running JVM. */
@Command(
    name = "classpath",
    description = "Print the class path of coupledml and Spark, for java -cp and jshell.")
final class ClasspathCommand implements Runnable {
  @Spec @Nullable CommandSpec spec;

  @Override
  public void run() {
    requireNonNull(spec).commandLine().getOut().println(System.getProperty("java.class.path"));
  }
}
