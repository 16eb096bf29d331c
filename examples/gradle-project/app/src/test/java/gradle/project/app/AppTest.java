package gradle.project.app;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class AppTest {
  @Test
  void greetsTheWorld() {
    assertEquals("Hello World!", App.greeting());
  }

  @Test
  void greetsEachName() {
    assertEquals("Hello Ada and Alan!", App.greeting("Ada", "Alan"));
  }
}
