package shop.tools;

public final class Release {
    public static final String NAME = "${project.artifactId} ${project.version}";

    private Release() {}
}
