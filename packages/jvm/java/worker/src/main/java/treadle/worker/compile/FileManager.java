package treadle.worker.compile;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import javax.tools.DiagnosticListener;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;

/**
 * One of javac's file managers, which has the jars that it has seen open and indexed. A later compilation gets it
 * again only if it has the same options, and each of its paths is new to the manager or still what it was.
 */
final class FileManager {
  private static final int MOST_IDLE = Math.min(Runtime.getRuntime().availableProcessors(), 8);
  private static final int MOST_PATHS = 1500;
  // There, an open jar cannot be deleted or replaced.
  private static final boolean IS_WINDOWS = System.getProperty("os.name").startsWith("Windows");
  private static final Deque<FileManager> IDLE = new ArrayDeque<>();

  final StandardJavaFileManager files;
  private final List<Object> setup;
  private final Map<String, String> seen = new HashMap<>();
  private DiagnosticListener<JavaFileObject> listener;
  private boolean isReusable;

  private FileManager(JavaCompiler compiler, Compilation job) {
    setup = setupOf(job);
    isReusable = mayShare(job);
    DiagnosticListener<JavaFileObject> relay =
        diagnostic -> {
          // It would not say the same thing a second time.
          isReusable = false;
          listener.report(diagnostic);
        };
    files = compiler.getStandardFileManager(relay, Locale.ROOT, Charset.forName(job.encoding()));
  }

  static FileManager take(JavaCompiler compiler, Compilation job, DiagnosticListener<JavaFileObject> listener)
      throws IOException {
    Map<String, Optional<String>> states = new HashMap<>();
    for (String path : job.classpath()) {
      states.put(path, stateOf(Path.of(path), job.stamps().get(path)));
    }
    FileManager idle = mayShare(job) ? takeIdle(setupOf(job)) : null;
    if (idle != null && !idle.agreesWith(states)) {
      idle.close();
      idle = null;
    }
    FileManager manager = idle == null ? new FileManager(compiler, job) : idle;
    manager.listener = listener;
    states.forEach((path, state) -> manager.seen.put(path, state.orElse("unsettled")));
    return manager;
  }

  void release(boolean succeeded) throws IOException {
    // This drops the text of the sources.
    files.flush();
    listener = null;
    FileManager surplus = this;
    if (succeeded && isReusable && seen.size() <= MOST_PATHS) {
      synchronized (IDLE) {
        IDLE.addFirst(this);
        surplus = IDLE.size() > MOST_IDLE ? IDLE.removeLast() : null;
      }
    }
    if (surplus != null) {
      surplus.close();
    }
  }

  private void close() throws IOException {
    try {
      files.close();
    } catch (NoSuchFileException gone) {
      // A jar of an earlier compilation has been deleted, which is no fault of this one.
    }
  }

  private boolean agreesWith(Map<String, Optional<String>> states) {
    return states.entrySet().stream()
        .allMatch(now -> !seen.containsKey(now.getKey()) || now.getValue().equals(Optional.of(seen.get(now.getKey()))));
  }

  private static FileManager takeIdle(List<Object> setup) {
    synchronized (IDLE) {
      FileManager found = IDLE.stream().filter(idle -> idle.setup.equals(setup)).findFirst().orElse(null);
      IDLE.remove(found);
      return found;
    }
  }

  /** Folders are listed anew for each compilation, but where a link leads is remembered. */
  private static Optional<String> stateOf(Path path, String stamp) {
    try {
      Path real = path.toRealPath();
      return Optional.ofNullable(Files.isDirectory(real) ? "folder" : stamp).map(state -> state + real);
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  private static List<Object> setupOf(Compilation job) {
    return List.of(job.encoding(), job.options());
  }

  /** Processors, plugins, modules and further paths all make it open files that are not watched here. */
  private static boolean mayShare(Compilation job) {
    boolean namesFiles =
        job.options().stream().anyMatch(option -> option.matches(".*([/\\\\]|path|dirs|-Xplugin|\\.jar).*|-(cp|p|d|s|h)"));
    return !IS_WINDOWS && !namesFiles && job.modulePath() == null && job.processorPath().isEmpty();
  }
}
