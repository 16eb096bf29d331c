import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

/** Runs javac afresh for each line of arguments, which tabs separate, and prints its exit code. */
final class PlainJavac {
  public static void main(String[] unused) {
    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
        .lines()
        .forEach(line -> System.out.println(com.sun.tools.javac.Main.compile(line.split("\t"))));
  }
}
