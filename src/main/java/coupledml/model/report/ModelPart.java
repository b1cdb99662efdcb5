package coupledml.model.report;

import java.util.List;

/** One model in a weighted sum of {@code auto}. */
public record ModelPart(String name, double weight) {
  public static final Section<List<ModelPart>> STUDENT =
      Section.detailList("student", ModelPart.class);
  public static final Section<List<ModelPart>> TEACHER =
      Section.detailList("teacher", ModelPart.class);
  public static final Section<List<ModelPart>> TEACHER_WITHOUT_W =
      Section.detailList("teacherWithoutW", ModelPart.class);
}
