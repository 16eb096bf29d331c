package shop.model;

public record Order(String item, int quantity, String internalNote) {}
