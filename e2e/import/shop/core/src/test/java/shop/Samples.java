package shop;

import org.junit.jupiter.api.Test;

public class Samples {
    public static final Integer CENTS = 105;

    @Test
    void isNotRunBecauseOfItsClassName() {
        throw new AssertionError();
    }
}
