package coupledml.learner.auto;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Loss;
import coupledml.engine.stack.BaseModelSet;
import coupledml.engine.stack.Compression;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.FamilyModels;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.LogScale;
import coupledml.engine.stack.Student;
import coupledml.engine.stack.TargetEncodedModels;
import coupledml.engine.stack.View;
import coupledml.model.task.Task;
import java.util.List;
import java.util.Set;

/**
 * What all fits of one run share.
 *
 * @param rich describes the compressed features of X and W that kernels and trees see
 * @param plain describes those of X alone
 * @param skewed whether models of the label's logarithm are fitted too; see {@link LogScale}
 * @param selected whether the labeled rows differ from the unlabeled ones in W
 */
record Problem(
    Compression x,
    PrivilegedCompression w,
    Features rich,
    Features plain,
    Task task,
    boolean skewed,
    boolean selected,
    AutoSettings settings) {
  static Problem of(
      SampleRows rows, Layout layout, Task task, boolean selected, AutoSettings settings) {
    List<Example> sample = rows.withoutFold(Loss.ALL_FOLDS);
    int most = FamilyModels.MAX_COLUMNS;
    Compression x =
        Compression.of(
            sample.stream().map(Example::x).toList(),
            layout.featureBlocks(),
            layout.xSize(),
            Math.max(most / 2, most - layout.wSize()),
            settings.seed());
    PrivilegedCompression w =
        PrivilegedCompression.of(sample, layout, most - x.shape().narrow(), settings.seed());
    Features rich =
        Features.of(
            sample.stream()
                .map(
                    row -> Compression.narrow(compressed(row, x, w), List.of(x.shape(), w.shape())))
                .toList(),
            Layout.numbered(x.shape().narrow(), w.shape().narrow()));
    boolean skewed = !task.hasClasses() && LogScale.suits(rows.labeled().rows());
    return new Problem(
        x, w, rich, rich.leading(x.shape().narrow()), task, skewed, selected, settings);
  }

  /** Compresses a row's X and W into the form that base models and students take. */
  Example compressed(Example row) {
    return compressed(row, x, w);
  }

  private static Example compressed(Example row, Compression x, PrivilegedCompression w) {
    return row.withX(x.transform().apply(row.x())).withW(row.w() == null ? null : w.apply(row));
  }

  /** Drops the wide blocks from a compressed row. */
  Example narrow(Example row) {
    return Compression.narrow(row, sides(View.X_AND_W));
  }

  Layout narrowLayout() {
    return Layout.numbered(plain.size(), rich.size() - plain.size());
  }

  /** Returns the shapes of the compressed parts that make up a view's input. */
  List<Compression.Shape> sides(View view) {
    return switch (view) {
      case X -> List.of(x.shape());
      case PRESENCE -> List.of(x.shape(), Compression.Shape.of(1));
      case X_AND_W -> List.of(x.shape(), w.shape());
    };
  }

  BaseModelSet models(View view, Features features, Set<Family> families) {
    return new TargetEncodedModels(
        sides(view), new FamilyModels(view, features, task, families, skewed, settings.seed()));
  }

  /** Returns the kinds of student that each teacher trains. */
  List<Student.Kind> students() {
    return settings.trainedStudents().stream()
        .flatMap(family -> Student.Kind.of(family, skewed).stream())
        .toList();
  }
}
