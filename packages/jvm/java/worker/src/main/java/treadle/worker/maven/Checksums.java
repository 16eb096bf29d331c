package treadle.worker.maven;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.eclipse.aether.spi.connector.checksum.ChecksumPolicy;
import org.eclipse.aether.transfer.ChecksumFailureException;

/** A wrong checksum fails the build. A missing one is only a warning, since private repositories often have none. */
final class Checksums implements ChecksumPolicy {
  private final Runnable onMissing;

  Checksums(Runnable onMissing) {
    this.onMissing = onMissing;
  }

  /** Checks a file on this machine against the checksum beside it, if there is one. */
  static void verifyInPlace(Path file, List<String> consulted) throws Unavailable {
    for (String algorithm : List.of("SHA-1", "MD5")) {
      Path published = Path.of(file + "." + algorithm.replace("-", "").toLowerCase(Locale.ROOT));
      consulted.add(published.toString());
      if (!Files.isRegularFile(published)) {
        continue;
      }
      try (var content = new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance(algorithm))) {
        content.transferTo(OutputStream.nullOutputStream());
        String actual = HexFormat.of().formatHex(content.getMessageDigest().digest());
        if (!Files.readString(published, ISO_8859_1).toLowerCase(Locale.ROOT).contains(actual)) {
          throw Unavailable.failed(file.getFileName() + " does not match its checksum in " + published.getFileName());
        }
        return;
      } catch (IOException | NoSuchAlgorithmException failure) {
        throw Unavailable.failed(failure.toString());
      }
    }
  }

  @Override
  public boolean onChecksumMatch(String algorithm, ChecksumKind kind) {
    return true;
  }

  @Override
  public void onChecksumMismatch(String algorithm, ChecksumKind kind, ChecksumFailureException mismatch)
      throws ChecksumFailureException {
    // One from a response header may be an ETag that only looks like a checksum.
    if (kind != ChecksumKind.REMOTE_INCLUDED) {
      throw mismatch;
    }
  }

  @Override
  public void onChecksumError(String algorithm, ChecksumKind kind, ChecksumFailureException error)
      throws ChecksumFailureException {
    throw error;
  }

  @Override
  public void onNoMoreChecksums() {
    onMissing.run();
  }

  @Override
  public void onTransferRetry() {}

  @Override
  public boolean onTransferChecksumFailure(ChecksumFailureException failure) {
    return false;
  }
}
