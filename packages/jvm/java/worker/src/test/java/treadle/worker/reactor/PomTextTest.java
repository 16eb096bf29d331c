package treadle.worker.reactor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PomTextTest {
  private static String declared(String encoding) {
    return "<?xml version='1.0' encoding='" + encoding + "'?><a>ü</a>";
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, UTF-8, false",
    "ISO-8859-1, ISO-8859-1, false",
    "UTF-16, UTF-16BE, false",
    "UTF-16, UTF-16LE, false",
    "UTF-16, UTF-8, false",
    "no-such-encoding, UTF-8, false",
    "UTF-8, windows-1252, true"
  })
  void theBytesCountForMoreThanTheDeclaration(String claimed, String real, boolean isGuessed) {
    assertEquals(new PomText(declared("UTF-8"), isGuessed), PomText.decode(declared(claimed).getBytes(Charset.forName(real))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16BE", "UTF-16LE"})
  void aByteOrderMarkDecidesAndIsDropped(String real) {
    byte[] bytes = ('\uFEFF' + declared("ISO-8859-1")).getBytes(Charset.forName(real));
    assertEquals(new PomText(declared("UTF-8"), false), PomText.decode(bytes));
  }

  @Test
  void allLineEndsBecomeOneKind() {
    assertEquals("a\nb\nc\n\n", PomText.decode("a\r\nb\rc\n\r\n".getBytes(UTF_8)).text());
  }
}
