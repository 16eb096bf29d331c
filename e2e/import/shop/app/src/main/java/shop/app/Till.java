package shop.app;

import shop.Price;
import shop.tools.StampProcessor.Stamped;

@Stamped
public final class Till {
    private Till() {}

    static String receipt(int cents) {
        return Price.format(cents) + " " + Stamp.text;
    }

    public static void main(String[] arguments) {
        System.out.println(receipt(Integer.parseInt(arguments[0])));
    }
}
