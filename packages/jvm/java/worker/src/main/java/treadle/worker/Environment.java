package treadle.worker;

import java.lang.reflect.Field;
import java.util.Map;

/** The variables of the build that the worker is about to serve, for annotation processors to read. */
record Environment(Map<String, String> variables) {
  /** Java has no way to change its variables but this one, so the result is checked. */
  boolean adopt() {
    if (variables.equals(System.getenv())) {
      return true;
    }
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
    return variables.entrySet().stream().allMatch(one -> one.getValue().equals(System.getenv(one.getKey())));
  }
}
