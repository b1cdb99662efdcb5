package coupledml;

import com.google.common.reflect.TypeToken;
import coupledml.testing.Golden;
import coupledml.testing.Released;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/**
 * The released classes, members, params and defaults are still there. A class lists what it
 * inherits from our other classes as its own, so a member may move up the hierarchy.
 */
class ReleasedApiTest {
  private static final Path SOURCES = Path.of("src/main/java");
  private static final List<String> PACKAGES = List.of("coupledml.spark", "coupledml.model");

  /** A Javadoc that starts with "Internal", then the declared name and any parameters. */
  private static final Pattern INTERNAL =
      Pattern.compile(
          "(?s)/\\*\\*[\\s*]*Internal.*?\\*/(?:\\s*@\\w+(?:\\(.*?\\))?|\\s*//[^\\n]*)*"
              + "[^(=;{]*?(\\w+)\\s*(?:\\(([^)]*)\\)|[=;{])");

  @Test
  void classesAndMembersAreKept() throws Exception {
    List<String> facts = new ArrayList<>();
    for (Class<?> type : publicClasses()) {
      Stream.concat(shape(type).stream(), members(type).stream())
          .forEach(fact -> facts.add(type.getName() + ": " + fact));
    }
    Released.assertKept("java.txt", facts);
  }

  @Test
  void paramsAndDefaultsAreKept() throws Exception {
    List<String> facts = new ArrayList<>();
    for (Class<?> type : publicClasses()) {
      if (Params.class.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers())) {
        Params stage = (Params) type.getConstructor(String.class).newInstance("uid");
        for (Param<?> param : stage.params()) {
          String value =
              stage.hasDefault(param)
                  ? Arrays.deepToString(new Object[] {stage.getDefault(param).get()})
                  : "none";
          facts.add(type.getSimpleName() + "." + param.name() + " default " + value);
        }
      }
    }
    Released.assertKept("params.txt", facts);
  }

  private static List<Class<?>> publicClasses() throws IOException, ClassNotFoundException {
    List<Class<?>> types = new ArrayList<>(List.of(BadInputException.class));
    for (String name : PACKAGES) {
      try (Stream<Path> files = Files.list(SOURCES.resolve(name.replace('.', '/')))) {
        for (String file : files.map(path -> path.getFileName().toString()).toList()) {
          if (file.matches("\\w+\\.java")) {
            types.add(Class.forName(name + "." + file.replace(".java", "")));
          }
        }
      }
    }
    return types.stream().flatMap(ReleasedApiTest::withNested).toList();
  }

  private static Stream<Class<?>> withNested(Class<?> type) {
    return isVisible(type.getModifiers())
        ? Stream.concat(
            Stream.of(type),
            Arrays.stream(type.getDeclaredClasses()).flatMap(ReleasedApiTest::withNested))
        : Stream.empty();
  }

  private static List<String> shape(Class<?> type) {
    List<String> facts = new ArrayList<>();
    facts.add((type.isInterface() ? "interface" : "class") + variables(type.getTypeParameters()));
    for (TypeToken<?> parent : TypeToken.of(type).getTypes()) {
      Class<?> raw = parent.getRawType();
      boolean promised =
          isOurs(raw)
              ? PACKAGES.contains(raw.getPackageName()) && isVisible(raw.getModifiers())
              : isDirectParent(raw, type);
      if (promised && !raw.equals(type) && !raw.equals(Object.class)) {
        facts.add("is a " + name(parent.getType()));
      }
    }
    if (type.isRecord()) {
      // Components may be added at the end, as long as the earlier constructor stays.
      for (Constructor<?> constructor : type.getConstructors()) {
        facts.add(
            "record"
                + list(
                    Arrays.copyOf(type.getRecordComponents(), constructor.getParameterCount()),
                    c -> c.getName()));
      }
    }
    if (isExtensible(type)) {
      // One line for all of them, because a new abstract method breaks users' subclasses.
      facts.add(
          "subclasses implement "
              + Arrays.stream(type.getMethods())
                  .filter(m -> Modifier.isAbstract(m.getModifiers()))
                  .filter(m -> isOurs(m.getDeclaringClass()))
                  .map(m -> m.getName() + list(m.getParameterTypes(), ReleasedApiTest::name))
                  .sorted()
                  .toList());
    }
    return facts;
  }

  /** What Spark's classes extend in turn is Spark's promise, and differs between its versions. */
  private static boolean isDirectParent(Class<?> parent, Class<?> type) {
    return ownHierarchy(type).stream()
        .anyMatch(
            own ->
                parent.equals(own.getSuperclass())
                    || List.of(own.getInterfaces()).contains(parent));
  }

  private static List<Class<?>> ownHierarchy(Class<?> type) {
    List<Class<?>> all = new ArrayList<>(TypeToken.of(type).getTypes().rawTypes());
    return all.stream().filter(ReleasedApiTest::isOurs).toList();
  }

  private static List<String> members(Class<?> type) {
    List<Member> members = new ArrayList<>(List.of(type.getDeclaredConstructors()));
    for (Class<?> owner : ownHierarchy(type)) {
      members.addAll(List.of(owner.getDeclaredFields()));
      Arrays.stream(owner.getDeclaredMethods())
          .filter(m -> owner.equals(type) || !owner.isInterface() || !isStatic(m))
          .forEach(members::add);
    }
    List<String> facts = new ArrayList<>();
    for (Member member : members) {
      int modifiers = member.getModifiers();
      if (isVisible(modifiers) && !member.isSynthetic() && !isInternal(member)) {
        String signature = (isStatic(member) ? "static " : "") + signature(type, member);
        facts.add((Modifier.isPublic(modifiers) ? "" : "protected ") + signature);
        if (isExtensible(type) && !type.isInterface() && !Modifier.isFinal(modifiers)) {
          facts.add("not final " + signature);
        }
      }
    }
    return facts;
  }

  /** The signature as source code sees it through {@code type}, then as compiled code links it. */
  private static String signature(Class<?> type, Member member) {
    Function<Type, String> seen = part -> name(TypeToken.of(type).resolveType(part).getType());
    if (member instanceof Field field) {
      return field.getName() + " " + seen.apply(field.getGenericType());
    }
    Executable code = (Executable) member;
    String source = list(code.getGenericParameterTypes(), seen);
    String erased = list(code.getParameterTypes(), ReleasedApiTest::name);
    if (code instanceof Method method) {
      source += " " + seen.apply(method.getGenericReturnType());
      erased += " " + name(method.getReturnType());
    }
    Type[] thrown = code.getGenericExceptionTypes();
    return (code instanceof Constructor ? "new" : code.getName())
        + variables(code.getTypeParameters())
        + source
        + (code.isVarArgs() ? " varargs" : "")
        + (thrown.length == 0 ? "" : " throws " + list(thrown, seen))
        + (erased.equals(source) ? "" : " erased " + erased);
  }

  private static boolean isInternal(Member member) {
    Class<?> owner = member.getDeclaringClass();
    String name = member instanceof Constructor ? owner.getSimpleName() : member.getName();
    int count = member instanceof Executable code ? code.getParameterCount() : -1;
    Path source = SOURCES.resolve(owner.getNestHost().getName().replace('.', '/') + ".java");
    return INTERNAL
        .matcher(Golden.read(source))
        .results()
        .anyMatch(found -> found.group(1).equals(name) && parameterCount(found.group(2)) == count);
  }

  private static int parameterCount(@Nullable String parameters) {
    if (parameters == null) {
      return -1;
    }
    // A comma between type arguments is followed by ">" before any "<".
    return parameters.isBlank() ? 0 : parameters.split(",(?![^<]*>)", -1).length;
  }

  private static boolean isExtensible(Class<?> type) {
    return !Modifier.isFinal(type.getModifiers())
        && !type.isSealed()
        && (type.isInterface()
            || Arrays.stream(type.getDeclaredConstructors())
                .anyMatch(constructor -> isVisible(constructor.getModifiers())));
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("coupledml.");
  }

  private static boolean isStatic(Member member) {
    return Modifier.isStatic(member.getModifiers());
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : list(variables, v -> v.getName() + " extends " + list(v.getBounds(), b -> name(b)));
  }

  private static <T> String list(T[] items, Function<? super T, String> text) {
    return Arrays.stream(items).map(text).collect(Collectors.joining(", ", "(", ")"));
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("java\\.lang\\.|coupledml\\.spark\\.|org\\.apache\\.", "");
  }
}
