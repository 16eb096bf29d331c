package shop.receipts;

import org.mapstruct.Mapper;
import shop.model.Order;

@Mapper
interface ReceiptMapper {
  record Receipt(String item, int quantity) {}

  Receipt toReceipt(Order order);
}
