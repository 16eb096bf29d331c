package treadle.worker.maven;

import java.util.function.Consumer;
import org.eclipse.aether.transfer.AbstractTransferListener;
import org.eclipse.aether.transfer.TransferEvent;

/** Says once a second how far a slow download is, and when a file has arrived. */
final class DownloadProgress extends AbstractTransferListener {
  private static final long PAUSE_MS = 1000;

  private final Consumer<Download> say;
  private long lastSaidAt;

  DownloadProgress(Consumer<Download> say) {
    this.say = say;
  }

  @Override
  public void transferProgressed(TransferEvent event) {
    long now = System.currentTimeMillis();
    if (now - Math.max(lastSaidAt, event.getResource().getTransferStartTime()) < PAUSE_MS) {
      return;
    }
    lastSaidAt = now;
    tell(event, false);
  }

  @Override
  public void transferSucceeded(TransferEvent event) {
    tell(event, true);
  }

  private void tell(TransferEvent event, boolean isComplete) {
    if (event.getRequestType() == TransferEvent.RequestType.GET) {
      String path = event.getResource().getResourceName();
      long total = event.getResource().getContentLength();
      String name = path.substring(path.lastIndexOf('/') + 1);
      say.accept(new Download(name, event.getTransferredBytes(), total < 0 ? null : total, isComplete));
    }
  }
}
