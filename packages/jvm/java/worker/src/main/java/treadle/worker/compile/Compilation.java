package treadle.worker.compile;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Locale;
import javax.tools.DiagnosticListener;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** One run of javac. {@code stamps} has one for each jar of the class path that may be kept open while that stays. */
public record Compilation(
    List<String> sources,
    List<String> classpath,
    List<String> modulePath,
    List<String> processorPath,
    String destination,
    String generatedSources,
    String encoding,
    List<String> options,
    Map<String, String> stamps) {

  public record Result(boolean success, List<Message> messages, String output) {}

  public Result run() throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    List<Message> messages = new ArrayList<>();
    DiagnosticListener<JavaFileObject> listener = diagnostic -> messages.add(Message.of(diagnostic));
    var output = new StringWriter();
    if (!Charset.isSupported(encoding)) {
      return new Result(false, List.of(Message.error("unknown encoding: " + encoding)), "");
    }

    FileManager manager = FileManager.take(compiler, this, listener);
    boolean success = false;
    try {
      StandardJavaFileManager files = manager.files;
      locate(files);
      JavaCompiler.CompilationTask task;
      try {
        task = compiler.getTask(output, files, listener, options, null, files.getJavaFileObjectsFromStrings(sources));
      } catch (IllegalArgumentException badOption) {
        return new Result(false, List.of(Message.error(badOption.getMessage().replaceFirst("^error: ", ""))), "");
      }
      // The file manager reports a wrong encoding by itself, and the task does not hear of it.
      success = task.call() && messages.stream().noneMatch(Message::isError);
      return new Result(success, messages, output.toString());
    } finally {
      manager.release(success);
    }
  }

  private void locate(StandardJavaFileManager files) throws IOException {
    files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, paths(List.of(destination)));
    files.setLocationFromPaths(StandardLocation.SOURCE_OUTPUT, paths(List.of(generatedSources)));
    files.setLocationFromPaths(StandardLocation.ANNOTATION_PROCESSOR_PATH, paths(processorPath));
    files.setLocationFromPaths(StandardLocation.CLASS_PATH, paths(classpath));
    if (modulePath != null) {
      files.setLocationFromPaths(StandardLocation.MODULE_PATH, paths(modulePath));
    } else {
      // Without this, javac would compile any source that it finds on the class path.
      files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
    }
  }

  private static List<Path> paths(List<String> names) {
    return names.stream().map(Path::of).toList();
  }
}
