package shop.app;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.slf4j.nop.NOPServiceProvider;
import shop.Samples;

class TillCheck {
    @Test
    void usesTheTestJarAndMavensFolder() throws IOException {
        assertEquals(Files.readString(Path.of("target/test-classes/receipt.txt")).strip(), Till.receipt(Samples.CENTS));
    }

    @Test
    void getsItsSettings() {
        assertEquals("EUR", System.getProperty("shop.currency"));
        assertEquals(new File("src").getAbsoluteFile(), new File(System.getProperty("shop.home")));
        assertEquals("org.slf4j.nop", NOPServiceProvider.class.getPackageName());
    }

    @Tag("slow")
    @Test
    void isNotRunBecauseOfItsTag() {
        throw new AssertionError();
    }
}
