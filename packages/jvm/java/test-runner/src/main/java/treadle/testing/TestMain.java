package treadle.testing;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;

/** Runs tests in a JVM that a test task starts. Its arguments are the file of options and the file for events. */
public final class TestMain {
  private TestMain() {}

  public static void main(String[] arguments) throws IOException {
    Options options = new Options(Paths.get(arguments[0]));
    Events events = new Events(Paths.get(arguments[1]), options.all("stopFile").stream().map(Paths::get).findAny());
    try {
      run(options.all("class"), new TestFilter(options), events);
      events.done();
    } catch (Throwable failure) {
      events.crashed(failure);
    }
    // Threads that a test left running must not keep the build waiting.
    System.exit(0);
  }

  private static void run(List<String> classNames, TestFilter filter, Events events) throws IOException {
    events.captureOutput();
    List<Class<?>> classes = load(classNames, events);
    if (isPresent("org.junit.platform.launcher.Launcher")) {
      PlatformTests.run(classes, filter, events);
    } else if (isPresent("org.junit.platform.commons.JUnitException")) {
      throw new IllegalStateException("junit-platform-launcher is missing from the tests' class path.");
    }
    // With the vintage engine, the platform has run these already.
    if (isPresent("org.junit.runner.JUnitCore") && !isPresent("org.junit.vintage.engine.VintageTestEngine")) {
      JUnit4Tests.run(classes, filter, events);
    }
  }

  /** An inner class is left to the class around it. A class that cannot be loaded may hold tests, so it fails. */
  private static List<Class<?>> load(List<String> names, Events events) {
    List<Class<?>> classes = new ArrayList<>();
    for (String name : names) {
      try {
        Class<?> type = Class.forName(name, false, TestMain.class.getClassLoader());
        if (type.getEnclosingClass() == null || (type.isMemberClass() && Modifier.isStatic(type.getModifiers()))) {
          classes.add(type);
        }
      } catch (ClassNotFoundException | LinkageError failure) {
        events.finished(name, "initializationError", Events.Status.FAILED, failure);
      }
    }
    return classes;
  }

  private static boolean isPresent(String className) {
    return TestMain.class.getClassLoader().getResource(className.replace('.', '/') + ".class") != null;
  }
}
