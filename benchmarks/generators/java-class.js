/** The text in a method body of each class that an edit replaces. */
export const REVISION_LITERAL = '"first revision"';

/**
 * A class of about 100 lines of ordinary Java. Other classes appear in method bodies only, as `implementation` asks.
 *
 * @param {{ packageName: string, name: string, seed: number, uses: string[] }} options `uses` holds qualified names.
 */
export function javaClass({ packageName, name, seed, uses }) {
  const calls = uses.map((used) => `    total += new ${used}(name).score(total);\n`).join('');
  return `package ${packageName};

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A named series of readings. */
public class ${name} {
  private final String name;
  private final List<Integer> readings = new ArrayList<>();

  public ${name}(String name) {
    this.name = Objects.requireNonNull(name);
  }

  public String revision() {
    return ${REVISION_LITERAL};
  }

  public void add(int reading) {
    if (reading < 0) {
      throw new IllegalArgumentException("Negative reading: " + reading);
    }
    readings.add(reading);
  }

  public int score(int start) {
    int score = start + ${seed};
    for (int reading : readings) {
      score = score * 31 + reading;
    }
    return score;
  }

  public int combinedScore() {
    int total = score(0);
${calls}    return total;
  }

  public List<Integer> above(int limit) {
    List<Integer> found = new ArrayList<>(readings);
    found.removeIf(reading -> reading <= limit);
    return found;
  }

  public Map<String, Integer> histogram() {
    Map<String, Integer> counts = new TreeMap<>();
    for (int reading : readings) {
      String band = band(reading);
      counts.put(band, counts.getOrDefault(band, 0) + 1);
    }
    return counts;
  }

  public double mean() {
    if (readings.isEmpty()) {
      return 0;
    }
    long sum = 0;
    for (int reading : readings) {
      sum += reading;
    }
    return (double) sum / readings.size();
  }

  private static String band(int reading) {
    switch (reading / ${10 + (seed % 90)}) {
      case 0:
        return "low";
      case 1:
        return "middle";
      default:
        return "high";
    }
  }

  @Override
  public boolean equals(Object other) {
    if (!(other instanceof ${name})) {
      return false;
    }
    ${name} that = (${name}) other;
    return name.equals(that.name) && readings.equals(that.readings);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, readings);
  }

  @Override
  public String toString() {
    return name + readings;
  }
}
`;
}
