package treadle.worker;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The variables of the build that the worker is about to serve, for annotation processors to read. */
record Environment(Map<String, String> variables) {
  /**
   * Java has no way to change its variables but this private one. It pays: a small compile costs the running JVM 0.3 s
   * of CPU time, and a new one 1.3 s. If this returns false, the build starts a new one.
   */
  boolean adopt() {
    if (variables.equals(System.getenv())) {
      return true;
    }
    Set<String> names = new HashSet<>(variables.keySet());
    names.addAll(System.getenv().keySet());
    try {
      Map<String, String> view = System.getenv();
      Field backing = view.getClass().getDeclaredField("m");
      backing.setAccessible(true);
      @SuppressWarnings("unchecked")
      Map<String, String> own = (Map<String, String>) backing.get(view);
      own.clear();
      own.putAll(variables);
    } catch (ReflectiveOperationException | RuntimeException refused) {
      return false;
    }
    // On Windows, single variables are read from a second copy.
    return names.stream().allMatch(name -> Objects.equals(variables.get(name), System.getenv(name)));
  }
}
