package org.example;

public final class Greeter {
  public String greet(String name) {
    return "Hello, " + name + "!";
  }
}
