package greeter;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class GreeterServiceTest {
  @Test
  void greetsByName() {
    assertEquals("Hello Ada!", new GreeterService().greeting("Ada").text());
  }
}
