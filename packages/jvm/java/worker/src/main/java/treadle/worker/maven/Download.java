package treadle.worker.maven;

/** How far one file has come. {@code totalBytes} is null if the server does not say. */
public record Download(String name, long bytes, Long totalBytes, boolean isComplete) {}
