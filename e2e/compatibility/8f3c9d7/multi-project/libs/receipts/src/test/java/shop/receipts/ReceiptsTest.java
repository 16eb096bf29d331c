package shop.receipts;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import shop.model.Order;

class ReceiptsTest {
  @Test
  void leavesTheInternalNoteOut() {
    assertEquals("{\"item\":\"tea\",\"quantity\":2}", Receipts.asJson(new Order("tea", 2, "regular")));
  }
}
