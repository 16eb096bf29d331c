package treadle.worker.maven;

import java.util.Locale;
import java.util.function.Consumer;
import org.eclipse.aether.transfer.AbstractTransferListener;
import org.eclipse.aether.transfer.TransferEvent;

/** Says once a second how far a slow download is, and when a jar has arrived. */
final class DownloadProgress extends AbstractTransferListener {
  private static final long PAUSE_MS = 1000;

  private final Consumer<String> say;
  private long lastSaidAt;

  DownloadProgress(Consumer<String> say) {
    this.say = say;
  }

  @Override
  public void transferProgressed(TransferEvent event) {
    long now = System.currentTimeMillis();
    if (now - Math.max(lastSaidAt, event.getResource().getTransferStartTime()) < PAUSE_MS) {
      return;
    }
    lastSaidAt = now;
    long total = event.getResource().getContentLength();
    say.accept("Downloading " + nameOf(event) + ": " + size(event.getTransferredBytes()) + (total < 0 ? "" : " of " + size(total)));
  }

  @Override
  public void transferSucceeded(TransferEvent event) {
    if (nameOf(event).endsWith(".jar")) {
      say.accept("Downloaded " + nameOf(event) + " (" + size(event.getTransferredBytes()) + ")");
    }
  }

  private static String nameOf(TransferEvent event) {
    String path = event.getResource().getResourceName();
    return path.substring(path.lastIndexOf('/') + 1);
  }

  private static String size(long bytes) {
    return bytes < 1_000_000 ? (bytes + 999) / 1000 + " kB" : String.format(Locale.ROOT, "%.1f MB", bytes / 1e6);
  }
}
