package treadle.worker.reactor;

/** A POM that Maven would refuse as well. */
final class BrokenPom extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final transient Place place;

  BrokenPom(String message, Place place) {
    super(message);
    this.place = place;
  }
}
