package treadle.worker.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A repository on this machine, which holds its files in memory and notes every request. */
public final class Server implements AutoCloseable {
  /** {@code login} is the user and the password, read as UTF-8, or null. */
  public record Request(String method, String path, String login) {}

  public record Response(int status, String location) {
    public Response(int status) {
      this(status, null);
    }
  }

  public final Map<String, String> files = new ConcurrentHashMap<>();
  public final List<Request> requests = new CopyOnWriteArrayList<>();
  /** It answers in place of the repository, unless it returns null. */
  public volatile Function<Request, Response> intercept = request -> null;

  private final HttpServer http = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);

  public Server() throws IOException {
    http.createContext("/", this::answer);
    http.start();
  }

  public String url() {
    return "http://127.0.0.1:" + http.getAddress().getPort() + "/";
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String header = exchange.getRequestHeaders().getFirst("Authorization");
      String login = header == null ? null : new String(Base64.getDecoder().decode(header.split(" ")[1]), UTF_8);
      var request = new Request(exchange.getRequestMethod(), exchange.getRequestURI().getPath().substring(1), login);
      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      requests.add(request);
      Response special = intercept.apply(request);
      if (special != null) {
        exchange.getResponseHeaders().add("WWW-Authenticate", "Basic realm=\"test\"");
        if (special.location() != null) {
          exchange.getResponseHeaders().add("Location", special.location());
        }
        exchange.sendResponseHeaders(special.status(), -1);
      } else if (request.method().equals("PUT")) {
        files.put(request.path(), body);
        exchange.sendResponseHeaders(201, -1);
      } else if (files.containsKey(request.path())) {
        byte[] content = files.get(request.path()).getBytes(UTF_8);
        exchange.sendResponseHeaders(200, content.length);
        exchange.getResponseBody().write(content);
      } else {
        exchange.sendResponseHeaders(404, -1);
      }
    }
  }

  @Override
  public void close() {
    http.stop(0);
  }
}
