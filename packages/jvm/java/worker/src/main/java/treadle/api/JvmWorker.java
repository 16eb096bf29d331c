package treadle.api;

/**
 * The entry point of a worker. It needs a constructor without parameters, since each request gets a new instance. What
 * should stay warm for later requests belongs in static fields.
 */
public interface JvmWorker {
  /** Returns the result, which reaches the plugin as JSON, or null. What it prints becomes the task's output. */
  Object run(Request request) throws Exception;
}
