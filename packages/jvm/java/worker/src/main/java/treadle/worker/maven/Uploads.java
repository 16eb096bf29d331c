package treadle.worker.maven;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.http.client.HttpResponseException;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.spi.connector.transport.GetTask;
import org.eclipse.aether.spi.connector.transport.PeekTask;
import org.eclipse.aether.spi.connector.transport.PutTask;
import org.eclipse.aether.spi.connector.transport.Transporter;

/**
 * Watches the transfers of one publication. On its own, Resolver goes on after a file is refused, and passes over a
 * checksum that could not be written. Here the first failure ends them all, so that no POM announces missing files.
 */
final class Uploads implements Transporter {
  private final Consumer<String> progress;
  private final Map<String, String> refusedChecksums = new TreeMap<>();
  private Transporter transporter;
  private boolean hasCredentials;
  private Exception failure;
  private String failedFile;
  /** The metadata that has been fetched, and not yet written back. */
  private String merging;

  Uploads(Consumer<String> progress) {
    this.progress = progress;
  }

  Transporter watch(Transporter real, RemoteRepository repository) {
    transporter = real;
    hasCredentials = repository.getAuthentication() != null;
    return this;
  }

  /** Resolver does not notice if the very last checksum fails. */
  boolean hasFailed() {
    return failure != null;
  }

  /** The first transfer that failed says more than what Resolver made of it. */
  Publication.Failure explain(Exception reported) {
    Exception cause = failure == null ? reported : failure;
    Integer status = cause instanceof HttpResponseException response ? response.getStatusCode() : null;
    boolean isDamaged = failure == null && merging != null;
    return new Publication.Failure(Unavailable.reasonFor(cause), isDamaged ? merging : failedFile, status, isDamaged, hasCredentials);
  }

  List<String> warnings() {
    return refusedChecksums.entrySet().stream()
        .map(entry -> "The repository did not take ." + entry.getKey() + " checksums (" + entry.getValue() + "), so they were left out.")
        .toList();
  }

  @Override
  public synchronized void put(PutTask task) throws Exception {
    if (failure != null) {
      throw failure;
    }
    merging = null;
    String path = task.getLocation().getPath();
    String extension = path.substring(path.lastIndexOf('.') + 1);
    if (refusedChecksums.containsKey(extension)) {
      return;
    }
    if (task.getDataFile() != null) {
      progress.accept(path.substring(path.lastIndexOf('/') + 1));
    }
    try {
      transporter.put(task);
    } catch (Exception refusal) {
      // Older repository managers know only SHA-1 and MD5.
      if (extension.matches("sha256|sha512") && refusal instanceof HttpResponseException response && response.getStatusCode() < 500) {
        refusedChecksums.put(extension, refusal.getMessage());
        return;
      }
      throw remember(refusal, path);
    }
  }

  @Override
  public synchronized void get(GetTask task) throws Exception {
    if (failure != null) {
      throw failure;
    }
    try {
      transporter.get(task);
      merging = task.getLocation().getPath();
    } catch (Exception refusal) {
      throw classify(refusal) == ERROR_NOT_FOUND ? refusal : remember(refusal, task.getLocation().getPath());
    }
  }

  private Exception remember(Exception refusal, String path) {
    failure = refusal;
    failedFile = path;
    return refusal;
  }

  @Override
  public void peek(PeekTask task) throws Exception {
    transporter.peek(task);
  }

  @Override
  public int classify(Throwable error) {
    return error == failure ? ERROR_OTHER : transporter.classify(error);
  }

  @Override
  public void close() {
    transporter.close();
  }
}
