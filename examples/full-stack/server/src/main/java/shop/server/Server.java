package shop.server;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import shop.api.Catalog;
import shop.api.Product;

/** Serves the front end and its data on loopback. The argument is the port, where 0 is any free one. */
public final class Server {
    private static final Catalog CATALOG = new Catalog(
            "Haberdashery", List.of(new Product("Thread", 250, true), new Product("Thimble", 420, false)));

    private static final Map<String, String> PAGE_TYPES = Map.of("/index.html", "text/html", "/main.js", "text/javascript");

    private Server() {}

    public static void main(String[] args) throws IOException {
        int port = args.length > 0 ? Integer.parseInt(args[0]) : 8080;
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", port), 0);
        server.createContext("/api/catalog", Server::sendCatalog);
        server.createContext("/", Server::sendPage);
        server.start();
        System.out.println("Listening on http://127.0.0.1:" + server.getAddress().getPort() + "/");
    }

    private static void sendCatalog(HttpExchange exchange) throws IOException {
        send(exchange, 200, "application/json", new Gson().toJson(CATALOG).getBytes(StandardCharsets.UTF_8));
    }

    private static void sendPage(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String name = path.equals("/") ? "/index.html" : path;
        if (!PAGE_TYPES.containsKey(name)) {
            send(exchange, 404, "text/plain", "Not found".getBytes(StandardCharsets.UTF_8));
            return;
        }
        try (InputStream content = Server.class.getResourceAsStream("/static" + name)) {
            send(exchange, 200, PAGE_TYPES.get(name), content.readAllBytes());
        }
    }

    private static void send(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}
