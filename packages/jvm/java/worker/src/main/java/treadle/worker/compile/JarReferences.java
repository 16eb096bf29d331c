package treadle.worker.compile;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds a jar that was compiled against one of some classes, and so can carry a change to it into other sources. */
public record JarReferences(List<String> jars, List<String> classes, Map<String, String> stamps) {
  private record Known(String stamp, SoftReference<Set<String>> mentions) {}

  private static final Map<String, Known> KNOWN = new ConcurrentHashMap<>();

  /** The jars that refer to one of the classes, or that cannot be read. */
  public List<String> find() {
    return jars.parallelStream().filter(this::refersToAny).toList();
  }

  private boolean refersToAny(String jar) {
    try {
      String stamp = stamps.get(jar);
      Known known = KNOWN.get(jar);
      Set<String> mentions = known != null && known.stamp.equals(stamp) ? known.mentions.get() : null;
      if (mentions == null) {
        mentions = mentionsIn(jar);
        if (stamp != null) {
          KNOWN.put(jar, new Known(stamp, new SoftReference<>(mentions)));
        }
      }
      return classes.stream().anyMatch(mentions::contains);
    } catch (IOException unreadable) {
      return true;
    }
  }

  private static Set<String> mentionsIn(String jar) throws IOException {
    Set<String> names = new HashSet<>();
    try (var zip = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".class")) {
          try (var input = new DataInputStream(new BufferedInputStream(zip.getInputStream(entry), 2048))) {
            addMentions(input, names);
          }
        }
      }
    }
    return names;
  }

  /** Reads only the constant pool, which has every class name, descriptor and signature. */
  private static void addMentions(DataInputStream input, Set<String> names) throws IOException {
    input.skipNBytes(8);
    String[] texts = new String[input.readUnsignedShort()];
    List<Integer> classNames = new ArrayList<>();
    for (int index = 1; index < texts.length; index++) {
      int tag = input.readUnsignedByte();
      switch (tag) {
        case 1 -> {
          texts[index] = input.readUTF();
          addTypesIn(texts[index], names);
        }
        case 7 -> classNames.add(input.readUnsignedShort());
        case 8, 16, 19, 20 -> input.skipNBytes(2);
        case 15 -> input.skipNBytes(3);
        case 3, 4, 9, 10, 11, 12, 17, 18 -> input.skipNBytes(4);
        case 5, 6 -> {
          input.skipNBytes(8);
          index++;
        }
        default -> throw new IOException("Unknown constant " + tag);
      }
    }
    classNames.stream().filter(index -> index < texts.length).forEach(index -> names.add(texts[index]));
  }

  /** Every 'L' is tried as the start of a class name, since one may also be part of a type variable's name. */
  private static void addTypesIn(String text, Set<String> names) {
    if (!text.contains(";")) {
      return;
    }
    for (int start = text.indexOf('L'); start >= 0; start = text.indexOf('L', start + 1)) {
      int end = start + 1;
      while (end < text.length() && ";<>:. ".indexOf(text.charAt(end)) < 0) {
        end++;
      }
      if (end < text.length() && ";<.".indexOf(text.charAt(end)) >= 0) {
        names.add(text.substring(start + 1, end));
      }
    }
  }
}
