package treadle.testing;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import junit.framework.TestCase;
import org.junit.Test;
import org.junit.experimental.categories.Category;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.RunWith;
import org.junit.runner.Runner;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.manipulation.NoTestsRemainException;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** Runs JUnit 4 tests directly, so that such a project needs nothing but JUnit itself. */
final class JUnit4Tests extends RunListener {
  private final Events events;
  private final Set<Description> reported = ConcurrentHashMap.newKeySet();

  private JUnit4Tests(Events events) {
    this.events = events;
  }

  static void run(List<Class<?>> classes, TestFilter filter, Events events) {
    JUnitCore core = new JUnitCore();
    core.addListener(new JUnit4Tests(events));
    Filter byName = byName(filter);
    for (Class<?> type : classes) {
      if (!isTestClass(type)) {
        continue;
      }
      events.entered(type.getName());
      Runner runner = Request.aClass(type).getRunner();
      try {
        if (byName.shouldRun(runner.getDescription())) {
          byName.apply(runner);
          core.run(runner);
        }
      } catch (NoTestsRemainException filteredOut) {
        continue;
      }
    }
  }

  private static boolean isTestClass(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    RunWith outerRunner = outer == null ? null : outer.getAnnotation(RunWith.class);
    boolean isRunByOuter = outerRunner != null && outerRunner.value().getSimpleName().equals("Enclosed");
    if (Modifier.isAbstract(type.getModifiers()) || isRunByOuter) {
      return false;
    }
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      if (Arrays.stream(level.getDeclaredMethods()).anyMatch(method -> method.isAnnotationPresent(Test.class))) {
        return true;
      }
    }
    return type.isAnnotationPresent(RunWith.class) || TestCase.class.isAssignableFrom(type) || buildsSuite(type);
  }

  /** JUnit 3's way to make tests at run time, which Guava's test library, for one, still uses. */
  private static boolean buildsSuite(Class<?> type) {
    return Arrays.stream(type.getDeclaredMethods())
        .filter(method -> method.getName().equals("suite") && method.getParameterCount() == 0)
        .filter(method -> Modifier.isStatic(method.getModifiers()) && Modifier.isPublic(method.getModifiers()))
        .anyMatch(method -> junit.framework.Test.class.isAssignableFrom(method.getReturnType()));
  }

  private static Filter byName(TestFilter filter) {
    return new Filter() {
      @Override
      public boolean shouldRun(Description node) {
        return node.isTest()
            ? filter.accepts(node.getClassName(), nameOf(node)) && filter.acceptsTags(categoriesOf(node))
            : node.getChildren().stream().anyMatch(this::shouldRun);
      }

      @Override
      public String describe() {
        return "--tests";
      }
    };
  }

  private static List<String> categoriesOf(Description test) {
    Class<?> type = test.getTestClass();
    return Stream.of(test.getAnnotation(Category.class), type == null ? null : type.getAnnotation(Category.class))
        .filter(Objects::nonNull)
        .flatMap(category -> Arrays.stream(category.value()))
        .map(Class::getName)
        .collect(Collectors.toList());
  }

  @Override
  public void testStarted(Description test) {
    reported.remove(test);
    events.started(test.getClassName(), nameOf(test));
  }

  @Override
  public void testFailure(Failure failure) {
    report(failure.getDescription(), Events.Status.FAILED, failure.getException());
  }

  @Override
  public void testAssumptionFailure(Failure failure) {
    report(failure.getDescription(), Events.Status.SKIPPED, null);
  }

  @Override
  public void testIgnored(Description test) {
    report(test, Events.Status.SKIPPED, null);
  }

  @Override
  public void testFinished(Description test) {
    if (!reported.contains(test)) {
      report(test, Events.Status.PASSED, null);
    }
  }

  private void report(Description test, Events.Status status, Throwable cause) {
    reported.add(test);
    events.finished(test.getClassName(), nameOf(test), status, cause);
  }

  /** What happens outside any test method, as in a {@code @BeforeClass}, has no name of its own. */
  private static String nameOf(Description test) {
    return test.getMethodName() == null ? "classMethod" : test.getMethodName();
  }
}
