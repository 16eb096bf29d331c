package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.Gson;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class PriceTest {
    @Test
    void seesAnOptionalDependency() {
        assertEquals("\"1.05\"", new Gson().toJson(Price.format(Samples.CENTS)));
    }

    @Nested
    class Free {
        @Test
        void isZero() {
            assertEquals("0.00", Price.format(0));
        }
    }
}
