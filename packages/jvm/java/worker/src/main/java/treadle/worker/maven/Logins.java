package treadle.worker.maven;

import java.lang.reflect.Field;
import java.net.URI;
import java.nio.charset.Charset;
import java.util.function.UnaryOperator;
import org.apache.http.HttpHost;
import org.apache.http.auth.AuthScheme;
import org.apache.http.client.AuthCache;
import org.apache.http.client.CredentialsProvider;
import org.apache.http.client.utils.URIUtils;
import org.apache.http.impl.auth.BasicScheme;
import org.eclipse.aether.ConfigurationProperties;
import org.eclipse.aether.spi.connector.transport.Transporter;
import org.eclipse.aether.spi.connector.transport.TransporterProvider;

/**
 * Corrects where and how Resolver's HTTP transport sends credentials. It has no settings for this, so two of its fields
 * are replaced. If a later version lacks them, the transfer fails before anything is sent. Resolver 2.0.27 makes both
 * corrections itself, but gives no credentials after a redirect from {@code http:} to {@code https:}.
 */
final class Logins {
  static final String ENCODING = System.getProperty(ConfigurationProperties.HTTP_CREDENTIAL_ENCODING, "UTF-8");

  private Logins() {}

  static TransporterProvider correct(TransporterProvider plain) {
    return (session, repository) -> {
      Transporter transporter = plain.newTransporter(session, repository);
      if (repository.getAuthentication() == null || !repository.getProtocol().matches("(?i)https?")) {
        return transporter;
      }
      HttpHost server = URIUtils.extractHost(URI.create(repository.getUrl()));
      try {
        Object client = fieldOf(transporter, "client").get(transporter);
        replace(client, "credentialsProvider", CredentialsProvider.class, all -> new SameOrigin(all, server, repository.getProxy()));
        replace(transporter, "authCache", AuthCache.class, EncodingCache::new);
      } catch (ReflectiveOperationException changed) {
        throw new IllegalStateException(changed);
      }
      return transporter;
    };
  }

  private static <T> void replace(Object owner, String name, Class<T> type, UnaryOperator<T> wrap) throws ReflectiveOperationException {
    Field field = fieldOf(owner, name);
    field.set(owner, wrap.apply(type.cast(field.get(owner))));
  }

  private static Field fieldOf(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  /** An upload carries credentials before the server asks, which Resolver would send as ASCII whatever the encoding. */
  private record EncodingCache(AuthCache cache) implements AuthCache {
    @Override
    public void put(HttpHost host, AuthScheme scheme) {
      boolean isUnasked = scheme instanceof BasicScheme && !scheme.isComplete();
      cache.put(host, isUnasked ? new BasicScheme(Charset.forName(ENCODING)) : scheme);
    }

    @Override
    public AuthScheme get(HttpHost host) {
      return cache.get(host);
    }

    @Override
    public void remove(HttpHost host) {
      cache.remove(host);
    }

    @Override
    public void clear() {
      cache.clear();
    }
  }
}
