package org.example.tool;

public final class Tool {
  private Tool() {}

  public static void main(String[] arguments) {
    System.out.println("Hello from the tool!");
  }
}
