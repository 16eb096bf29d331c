package greeter;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication
@RestController
public class GreeterService {
  public record Greeting(String text) {}

  @GetMapping("/greeting")
  public Greeting greeting(@RequestParam String name) {
    return new Greeting("Hello " + name + "!");
  }

  public static void main(String[] arguments) {
    SpringApplication.run(GreeterService.class, arguments);
  }
}
