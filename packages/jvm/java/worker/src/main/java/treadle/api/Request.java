package treadle.api;

/** One call of a worker. Any thread may use it until the worker returns. */
public interface Request {
  /**
   * Reads the plugin's input into a record or a class with fields of the same names. They may be strings, numbers,
   * booleans, enums, paths, files, lists, maps and further records. A member that the input lacks is null.
   */
  <T> T input(Class<T> type);

  /** Tells the user of a problem. After an error the task fails, once the worker has returned. */
  void report(Problem problem);

  /** Sends news of the work so far to the plugin's {@code onProgress}, as JSON. */
  void progress(Object news);
}
