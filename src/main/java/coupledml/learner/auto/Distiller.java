package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Tasks;
import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import coupledml.engine.stack.Budget;
import coupledml.engine.stack.Student;
import coupledml.engine.stack.TargetEncoding;
import coupledml.engine.stack.View;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Trains and blends the students of several teachers at once. One Spark job has each teacher
 * pseudo-label its unlabeled rows, and a second job fits all the students. Both read a broadcast of
 * the sampled rows. The driver then blends each teacher's students.
 */
record Distiller(JavaSparkContext context, Problem problem) {
  private static final int ROWS_PER_TASK = 2000;

  /**
   * A request for one fit of f. If the guidance has no teacher, the rows are not used.
   *
   * @param syntheticRows how many of the unlabeled rows, at the start of the list, are synthetic
   */
  record Request(
      Guidance guidance,
      List<Example> labeled,
      List<Example> unlabeled,
      int syntheticRows,
      Budget budget) {
    /**
     * Creates a request with at most {@code most} unlabeled rows, which {@link Teacher#rowsToTeach}
     * picks.
     */
    static Request of(
        Problem problem, Guidance guidance, SampleRows rows, int fold, int most, Budget budget) {
      Teacher teacher = guidance.teacher();
      return new Request(
          guidance,
          rows.labeled().outsideFold(fold).stream().map(problem::compressed).toList(),
          teacher == null
              ? List.of()
              : teacher.rowsToTeach(rows.unlabeled(), most, problem.settings().seed()).stream()
                  .map(problem::compressed)
                  .toList(),
          0,
          budget);
    }
  }

  /** A fitted f, and the teacher's predictions for the request's unlabeled rows. */
  record Result(Blend blend, List<double[]> targets) {}

  private record Labeling(Teacher teacher, List<Example> rows) implements Serializable {}

  /**
   * Fits the f of each request, as a function of compressed rows.
   *
   * @param description the name of this step in the progress bar
   */
  List<Result> run(List<Request> requests, String description) {
    List<Request> pseudoLabeled =
        requests.stream().filter(request -> request.guidance().teacher() != null).toList();
    List<List<double[]>> targets = targets(pseudoLabeled, description);
    List<PseudoLabeled> trainings =
        Tasks.onDriver(
            pseudoLabeled.size(), t -> pseudoLabeled(pseudoLabeled.get(t), targets.get(t)));
    List<Student.Kind> kinds = problem.students();
    List<Student> students =
        inTasks(
            IntStream.range(0, trainings.size() * kinds.size())
                .mapToObj(
                    task ->
                        new Assignment(
                            trainings.get(task / kinds.size()).training(),
                            kinds.get(task % kinds.size())))
                .toList(),
            description,
            Assignment::fit);
    Iterator<Result> results =
        Tasks.onDriver(
                trainings.size(),
                t -> {
                  List<Example> held = pseudoLabeled.get(t).unlabeled();
                  return new Result(
                      trainings
                          .get(t)
                          .training()
                          .blend(
                              students.subList(t * kinds.size(), (t + 1) * kinds.size()),
                              trainings.get(t).encoding().transform(),
                              pseudoLabeled.get(t).guidance().baselines(),
                              held),
                      targets.get(t));
                })
            .iterator();
    return requests.stream()
        .map(Request::guidance)
        .map(
            guidance ->
                guidance.teacher() == null
                    ? new Result(guidance.baselines().get(0), List.of())
                    : results.next())
        .toList();
  }

  private record Assignment(StudentTraining training, Student.Kind kind) implements Serializable {
    Student fit() {
      return training.student(kind);
    }
  }

  /** Returns, for each request, its teacher's predictions for its unlabeled rows. */
  private List<List<double[]>> targets(List<Request> requests, String description) {
    List<Labeling> pieces = new ArrayList<>();
    for (Request request : requests) {
      List<Example> rows = request.unlabeled();
      int tasks =
          Math.max(1, Math.min(4 * context.defaultParallelism(), rows.size() / ROWS_PER_TASK));
      for (int task = 0; task < tasks; task++) {
        pieces.add(
            new Labeling(
                requireNonNull(request.guidance().teacher()),
                List.copyOf(
                    rows.subList(
                        Tasks.boundary(task, tasks, rows.size()),
                        Tasks.boundary(task + 1, tasks, rows.size())))));
      }
    }
    List<double[]> targets =
        inTasks(pieces, description, piece -> piece.teacher().predict(piece.rows())).stream()
            .flatMap(Arrays::stream)
            .toList();
    List<List<double[]>> split = new ArrayList<>();
    int from = 0;
    for (Request request : requests) {
      split.add(List.copyOf(targets.subList(from, from + request.unlabeled().size())));
      from += request.unlabeled().size();
    }
    return split;
  }

  private record PseudoLabeled(TargetEncoding encoding, StudentTraining training) {}

  /**
   * Categories and terms are target-encoded with the teacher's predictions too, so one that occurs
   * only in unlabeled rows still gets a useful value.
   */
  private PseudoLabeled pseudoLabeled(Request request, List<double[]> targets) {
    int labels = request.labeled().size();
    TargetEncoding encoding =
        TargetEncoding.of(
            problem.sides(View.X),
            problem.plain(),
            problem.task(),
            Stream.concat(request.labeled().stream(), request.unlabeled().stream())
                .map(row -> row.withW(null))
                .toList(),
            Stream.concat(
                    request.labeled().stream().map(row -> problem.task().truth(row.label())),
                    targets.stream())
                .toList());
    return new PseudoLabeled(
        encoding,
        new StudentTraining(
            encoding.features(),
            problem.task(),
            List.copyOf(encoding.rows().subList(0, labels)),
            List.copyOf(encoding.rows().subList(labels, encoding.rows().size())),
            targets,
            request.syntheticRows(),
            request.budget(),
            problem.settings().seed()));
  }

  private <T extends Serializable, R extends Serializable> List<R> inTasks(
      List<T> inputs, String description, org.apache.spark.api.java.function.Function<T, R> work) {
    if (inputs.isEmpty()) {
      return List.of();
    }
    try (ScopedBroadcast<ArrayList<T>> shared =
        new ScopedBroadcast<>(context, new ArrayList<>(inputs))) {
      return Tasks.run(
          context, description, inputs.size(), task -> work.call(shared.get().get(task)));
    }
  }
}
