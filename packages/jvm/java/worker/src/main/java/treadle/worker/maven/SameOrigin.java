package treadle.worker.maven;

import org.apache.http.HttpHost;
import org.apache.http.auth.AuthScope;
import org.apache.http.auth.Credentials;
import org.apache.http.client.CredentialsProvider;
import org.eclipse.aether.repository.Proxy;

/**
 * Keeps a repository's credentials to its scheme, host and port. After a redirect Resolver would give them to any port
 * of the host, and over plain HTTP too.
 */
record SameOrigin(CredentialsProvider all, HttpHost server, Proxy proxy) implements CredentialsProvider {
  @Override
  public Credentials getCredentials(AuthScope scope) {
    // The proxy has credentials of its own, which Resolver keeps apart.
    boolean isProxy = proxy != null && proxy.getHost().equalsIgnoreCase(scope.getHost()) && proxy.getPort() == scope.getPort();
    return isProxy || isTrusted(scope.getOrigin()) ? all.getCredentials(scope) : null;
  }

  private boolean isTrusted(HttpHost asker) {
    if (asker == null || !asker.getHostName().equalsIgnoreCase(server.getHostName())) {
      return false;
    }
    boolean isUpgrade = schemeAndPort(server).equals("http:80") && schemeAndPort(asker).equals("https:443");
    return isUpgrade || schemeAndPort(asker).equals(schemeAndPort(server));
  }

  private static String schemeAndPort(HttpHost host) {
    String scheme = host.getSchemeName();
    return scheme + ':' + (host.getPort() >= 0 ? host.getPort() : scheme.equals("https") ? 443 : 80);
  }

  @Override
  public void setCredentials(AuthScope scope, Credentials credentials) {
    all.setCredentials(scope, credentials);
  }

  @Override
  public void clear() {
    all.clear();
  }
}
