package shop.receipts;

import com.google.gson.Gson;
import shop.model.Order;

public final class Receipts {
  private Receipts() {}

  public static String asJson(Order order) {
    return new Gson().toJson(new ReceiptMapperImpl().toReceipt(order));
  }
}
