package shop;

import org.apache.commons.lang3.StringUtils;

public final class Price {
    private Price() {}

    public static String format(int cents) {
        return cents / 100 + "." + StringUtils.leftPad(String.valueOf(cents % 100), 2, '0');
    }
}
