package treadle.worker.reactor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A POM's text. Editors change a file's encoding and leave its declaration, so the bytes count for more than that. */
record PomText(String text, boolean isGuessed) {
  private static final Pattern DECLARED = Pattern.compile("\\A(<\\?xml[^>]*?encoding\\s*=\\s*[\"'])([A-Za-z][\\w.-]*)");

  static PomText decode(byte[] bytes) {
    String text;
    boolean isGuessed = false;
    try {
      text = charsetOf(new String(bytes, ISO_8859_1)).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException unfit) {
      text = new String(bytes, Charset.forName("windows-1252"));
      isGuessed = true;
    }
    text = text.replaceFirst("\\A\uFEFF", "").replaceAll("\r\n?", "\n");
    return new PomText(DECLARED.matcher(text).replaceFirst("$1UTF-8"), isGuessed);
  }

  private static Charset charsetOf(String raw) {
    if (raw.startsWith("\u00FF\u00FE") || raw.startsWith("<\0")) {
      return UTF_16LE;
    }
    if (raw.startsWith("\u00FE\u00FF") || raw.startsWith("\0<")) {
      return UTF_16BE;
    }
    // After the mark of UTF-8 nothing matches. A declaration that can be read byte by byte is not in UTF-16.
    Matcher declared = DECLARED.matcher(raw);
    boolean isUsable = declared.find() && !declared.group(2).matches("(?i)utf-?(16|32).*");
    return isUsable && Charset.isSupported(declared.group(2)) ? Charset.forName(declared.group(2)) : UTF_8;
  }
}
