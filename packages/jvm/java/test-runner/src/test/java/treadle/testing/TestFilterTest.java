package treadle.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestFilterTest {
  @TempDir Path folder;

  private TestFilter filter(String... lines) throws IOException {
    return new TestFilter(new Options(Files.write(folder.resolve("options"), List.of(lines))));
  }

  @ParameterizedTest
  @CsvSource({
    "a.b.CartTest, a.b.CartTest, adds, true",
    "CartTest, a.b.CartTest, adds, true",
    "CartTest, CartTest, adds, true",
    "CartTest, a.b.CartTest$Empty, adds, true",
    "CartTest.adds, a.b.CartTest, adds[0: a.b], true",
    "CartTest.adds, a.b.CartTest, adds(int), true",
    "a.b, a.b.CartTest, adds, true",
    "*Cart*.add*, a.b.BigCartTest, adds, true",
    "CartTest, a.b.BigCartTest, adds, false",
    "Cart, a.b.CartTest, adds, false",
    "CartTest.add, a.b.CartTest, adds, false",
    "b.CartTest, a.b.CartTest, adds, false",
    "a.b, aXb.CartTest, adds, false",
    "Cart(, a.b.CartTest, adds, false"
  })
  void aPatternMeansWhatItDoesInGradle(String pattern, String className, String method, boolean isAccepted) throws Exception {
    assertEquals(isAccepted, filter("filter=" + pattern).accepts(className, method));
  }

  @Test
  void anyOfSeveralPatternsWillDoAndNoneAcceptsAll() throws Exception {
    assertTrue(filter("filter=One", "filter=Two").accepts("Two", "runs"));
    assertTrue(filter("filters=One").accepts("Two", "runs"));
  }

  @Test
  void anExcludedTagOutweighsAnIncludedOne() throws Exception {
    TestFilter filter = filter("includeTag=fast", "includeTag=a=b", "excludeTag=broken");
    assertTrue(filter.acceptsTags(List.of("other", "a=b")));
    assertFalse(filter.acceptsTags(List.of("fast", "broken")));
    assertFalse(filter.acceptsTags(List.of()));
  }
}
