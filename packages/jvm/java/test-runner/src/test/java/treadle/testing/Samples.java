package treadle.testing;

import java.util.concurrent.Semaphore;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.Assume;
import org.junit.BeforeClass;
import org.junit.FixMethodOrder;
import org.junit.Ignore;
import org.junit.experimental.categories.Category;
import org.junit.experimental.runners.Enclosed;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.runner.RunWith;
import org.junit.runners.MethodSorters;

/** Tests for the runner to run. Their names keep Surefire from running them itself. */
public final class Samples {
  private Samples() {}

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Outcomes {
    @Test
    void aborts() {
      Assumptions.abort();
    }

    @Test
    void fails() {
      throw new IllegalStateException("a \"b\" \\ \n ü 😀");
    }

    @Test
    @Disabled
    void isDisabled() {}

    @Test
    @Tag("fast")
    void passes() {}
  }

  static class Shapes {
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void counts(int number) {}

    @Nested
    class Inner {
      @Test
      @DisplayName("is inside")
      void inside() {}
    }
  }

  static class BrokenSetup {
    @BeforeAll
    static void prepare() {
      throw new IllegalStateException();
    }

    @Test
    void neverRuns() {}
  }

  @Disabled
  static class DisabledClass {
    @Test
    void neverRuns() {}
  }

  static class Untidy {
    @Test
    void printsAndLeavesAThread() {
      System.out.print("ü");
      System.err.print("trouble");
      Thread forever = new Thread(new Semaphore(0)::acquireUninterruptibly);
      forever.setDaemon(false);
      forever.start();
    }
  }

  @FixMethodOrder(MethodSorters.NAME_ASCENDING)
  public static class OldOutcomes {
    @org.junit.Test
    public void aborts() {
      Assume.assumeTrue(false);
    }

    @org.junit.Test
    public void fails() {
      throw new IllegalStateException();
    }

    @org.junit.Test
    @Ignore
    public void isIgnored() {}

    @org.junit.Test
    @Category(Runnable.class)
    public void passes() {}
  }

  public abstract static class OldBase {
    @org.junit.Test
    public void isInherited() {}
  }

  public static class OldHeir extends OldBase {}

  public static class OldBrokenSetup extends OldBase {
    @BeforeClass
    public static void prepare() {
      throw new IllegalStateException();
    }
  }

  @RunWith(Enclosed.class)
  public static class OldOuter {
    public static class Enclosee extends OldBase {}
  }

  public static class Ancient extends TestCase {
    public void testByName() {}
  }

  public static class AncientSuite {
    public static junit.framework.Test suite() {
      return new TestSuite(Ancient.class);
    }
  }
}
