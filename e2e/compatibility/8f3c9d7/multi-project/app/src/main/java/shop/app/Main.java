package shop.app;

import shop.model.Order;
import shop.receipts.Receipts;

public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.out.println(Receipts.asJson(new Order("thread", 3, "")));
  }
}
