package coupledml.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;

/** A PostgreSQL server of the test's own, on a free port of 127.0.0.1. */
public final class Postgres {
  /** PostgreSQL refuses to run as root. */
  private static final boolean AS_NOBODY = System.getProperty("user.name").equals("root");

  private final Path programs;
  private final Path folder = Files.createTempDirectory("coupledml-postgres");
  private final String password = UUID.randomUUID().toString();
  private final int port;

  /** The folder of {@code initdb} and {@code pg_ctl}: where Debian puts it, or on the PATH. */
  public static Optional<Path> programs() {
    File[] versions = new File("/usr/lib/postgresql").listFiles();
    return Stream.concat(
            Stream.of(versions == null ? new File[0] : versions)
                .map(version -> version.toPath().resolve("bin")),
            Stream.of(System.getenv("PATH").split(File.pathSeparator, -1)).map(Path::of))
        .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
        .findFirst();
  }

  /** Starts it in the C locale, in which LOWER folds the fewest letters. */
  public Postgres(Path programs) throws IOException, InterruptedException {
    this.programs = programs;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Files.writeString(folder.resolve("password"), password);
    if (AS_NOBODY) {
      Processes.run(folder, "chown", "-R", "nobody", folder.toString());
    }
    run("initdb", "-N", "-Utest", "-Ascram-sha-256", "--pwfile=password", "-EUTF8", "--locale=C");
    String settings = "-h 127.0.0.1 -p " + port + " -k '' -F -c jit=off";
    run("pg_ctl", "start", "--wait", "--log=log", "-o", settings);
  }

  public Connection connect() throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres", "test", password);
  }

  public void stop() throws IOException, InterruptedException {
    run("pg_ctl", "stop", "--wait", "--mode=immediate");
    FileUtil.fullyDelete(folder.toFile());
  }

  private void run(String program, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    if (AS_NOBODY) {
      command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "--pgdata=data"));
    command.addAll(List.of(arguments));
    Processes.Result result = Processes.run(folder, command.toArray(String[]::new));
    assertThat(result.status()).as(result.out() + result.err()).isZero();
  }
}
