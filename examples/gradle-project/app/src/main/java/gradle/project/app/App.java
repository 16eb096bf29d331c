package gradle.project.app;

import com.google.common.base.Joiner;

public final class App {
  private App() {}

  static String greeting(String... names) {
    return "Hello " + (names.length == 0 ? "World" : Joiner.on(" and ").join(names)) + "!";
  }

  public static void main(String[] names) {
    System.out.println(greeting(names));
  }
}
