package treadle.worker.maven;

import java.io.File;
import java.util.Map;
import java.util.regex.Pattern;
import org.sonatype.plexus.components.cipher.DefaultPlexusCipher;
import org.sonatype.plexus.components.sec.dispatcher.DefaultSecDispatcher;
import org.sonatype.plexus.components.sec.dispatcher.SecDispatcherException;

/** Decrypts what {@code mvn --encrypt-password} of Maven 3 writes. */
final class Passwords {
  /** All in braces, or cipher text in braces with a remark beside it. A plain password may hold braces too. */
  private static final Pattern ENCRYPTED = Pattern.compile("(?s)\\{.+\\}|.*(?<!\\\\)\\{[A-Za-z0-9+/=]{40,}\\}.*");

  private static final char UNDECODABLE = '\uFFFD';

  private Passwords() {}

  /** Returns a plain password as it is. {@code owner} names the element of the settings that holds it. */
  static String decrypt(String password, String owner, String settingsFile) throws Unavailable {
    if (password == null || !ENCRYPTED.matcher(password).matches()) {
      return password;
    }
    var securityFile = new File(new File(settingsFile).getParentFile(), "settings-security.xml");
    String subject = "the password of " + owner + " in " + settingsFile;
    if (!securityFile.isFile()) {
      throw Unavailable.failed(
          subject + " is encrypted, but there is no " + securityFile + "; restore that file, which has the master password");
    }
    var undecryptable =
        Unavailable.failed(
            subject + " cannot be decrypted with the master password in " + securityFile
                + "; check that file, or encrypt the password again with Maven 3's 'mvn --encrypt-password'");
    try {
      var dispatcher = new DefaultSecDispatcher(new DefaultPlexusCipher(), Map.of(), securityFile.getPath());
      // The library does not look for the braces across lines.
      String plain = dispatcher.decrypt(password.replaceAll("\\R", " "));
      // Now and then a wrong key yields noise instead of a failure.
      if (plain.indexOf(UNDECODABLE) >= 0) {
        throw undecryptable;
      }
      return plain;
    } catch (SecDispatcherException | RuntimeException failure) {
      // Its message may quote either file, so it is not passed on.
      throw undecryptable;
    }
  }
}
