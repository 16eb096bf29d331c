package treadle.worker.maven;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.maven.model.Model;

/** The questions that the build asks of its repositories. Choosing versions is left to the build. */
public record MavenRequests(List<Repository> repositories, Coordinates coordinates, String settingsFile, boolean offline) {
  private static final String HAS_GRADLE_METADATA = "published-with-gradle-metadata";

  /** Either {@code found} is set, or {@code refusals} says what each repository that was asked answered. */
  public record Answer(Object found, List<Refusal> refusals, List<String> consulted, List<String> warnings) {}

  record Refusal(String repository, String answer, boolean isAbsent) {}

  /** It has Gradle Module Metadata or, failing that, a POM. */
  record Module(int repository, String gradleMetadata, Pom pom) {}

  private interface Question<T> {
    T ask(Repository repository) throws Unavailable, IOException;
  }

  public Answer readModule(Consumer<Download> progress) {
    var transport = new Transport(settingsFile, offline, progress);
    return answer(transport, repository -> readModule(transport, repository));
  }

  public Answer describeModule(Consumer<Download> progress) {
    var transport = new Transport(settingsFile, offline, progress);
    return answer(
        transport,
        repository -> About.of(readPom(transport, transport.fetch(repository, coordinates.withExtension("pom")))));
  }

  public Answer fetchFile(Consumer<Download> progress) {
    var transport = new Transport(settingsFile, offline, progress);
    return answer(transport, repository -> transport.fetch(repository, coordinates).toString());
  }

  public Answer listVersions(Consumer<Download> progress) {
    var transport = new Transport(settingsFile, offline, progress);
    return answer(transport, repository -> Index.read(transport.fetchIndex(repository, coordinates)).getVersions());
  }

  private Module readModule(Transport transport, Repository repository) throws Unavailable, IOException {
    Path pom = transport.fetch(repository, coordinates.withExtension("pom"));
    int index = repositories.indexOf(repository);
    if (Files.readString(pom, ISO_8859_1).contains(HAS_GRADLE_METADATA)) {
      try {
        return new Module(index, Files.readString(transport.fetch(repository, coordinates.withExtension("module"))), null);
      } catch (Unavailable failure) {
        // Offline, nobody knows whether the file is there, and the POM might give another class path.
        if (!failure.isAbsent || (offline && !repository.isLocal())) {
          throw failure;
        }
      }
    }
    Pom read = Pom.of(readPom(transport, pom));
    // Maven keeps the POMs of versions whose jars it never needed. Another repository has to supply those.
    if (repository.isMavenLocal() && read.relocation() == null && read.packaging().matches("jar|bundle")) {
      transport.fetch(repository, coordinates.withExtension("jar"));
    }
    return new Module(index, null, read);
  }

  private Model readPom(Transport transport, Path pom) throws Unavailable {
    return new PomReader(other -> findAnywhere(transport, other)).read(pom);
  }

  private Path findAnywhere(Transport transport, Coordinates pom) throws Unavailable {
    List<Refusal> refusals = new ArrayList<>();
    Path found = firstOf(repository -> transport.fetch(repository, pom), refusals);
    if (found == null) {
      throw Unavailable.failed(refusals.get(refusals.size() - 1).answer());
    }
    return found;
  }

  private Answer answer(Transport transport, Question<?> question) {
    List<Refusal> refusals = new ArrayList<>();
    Object found = firstOf(question, refusals);
    return new Answer(found, refusals, transport.consulted, transport.warnings);
  }

  /** A repository that fails ends the search: going on would let an outage decide where a module comes from. */
  private <T> T firstOf(Question<T> question, List<Refusal> refusals) {
    for (Repository repository : repositories) {
      try {
        return question.ask(repository);
      } catch (Unavailable failure) {
        refusals.add(new Refusal(repository.label(), failure.getMessage(), failure.isAbsent));
        if (!failure.isAbsent) {
          break;
        }
      } catch (IOException failure) {
        refusals.add(new Refusal(repository.label(), failure.toString(), false));
        break;
      }
    }
    return null;
  }
}
