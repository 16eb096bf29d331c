import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.Fraction;

final class Demo {
  public static void main(String[] arguments) {
    System.out.println(StringUtils.capitalize(StringUtils.reverse("eldaert")));
    System.out.println(Fraction.ONE_HALF.add(Fraction.ONE_THIRD));
  }
}
