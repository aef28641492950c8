package org.mcptt.server.access.oidc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.mcptt.settings.OidcChecks;

/** Requests to the provider, limited in number, size and whole time. Nimbus's own client limits only each read. */
final class ProviderHttp {
    static final int MAX_BYTES = 256 * 1024;

    private final Duration timeout;
    private final Semaphore places = new Semaphore(3);
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    ProviderHttp(Duration timeout) {
        this.timeout = timeout;
    }

    /** Follows no redirect. Throws {@link OidcException}. */
    HTTPResponse send(HTTPRequest request) {
        URI url = request.getURI();
        if (!OidcChecks.isProtected(url)) {
            throw unavailable(url, "it is not an https URL");
        }
        if (!places.tryAcquire()) {
            throw unavailable(url, "too many requests are waiting for the provider");
        }
        try {
            return exchange(request);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unavailable(url, "the server is stopping");
        } catch (TimeoutException e) {
            throw unavailable(url, "no whole answer within " + timeout.toMillis() + " ms");
        } catch (ExecutionException e) {
            throw unavailable(url, String.valueOf(e.getCause()));
        } finally {
            places.release();
        }
    }

    private HTTPResponse exchange(HTTPRequest request)
            throws InterruptedException, TimeoutException, ExecutionException {
        HttpRequest.Builder builder = HttpRequest.newBuilder(request.getURI())
                .method(
                        request.getMethod().name(),
                        HttpRequest.BodyPublishers.ofString(Objects.requireNonNullElse(request.getBody(), "")));
        request.getHeaderMap().forEach((name, values) -> values.forEach(value -> builder.header(name, value)));
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        CompletableFuture<HttpResponse<Void>> exchange = client.sendAsync(
                builder.build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> chunk.ifPresent(bytes -> {
                    if (body.size() + bytes.length > MAX_BYTES) {
                        status.completeExceptionally(
                                new IOException("the answer is larger than " + MAX_BYTES / 1024 + " KiB"));
                    } else {
                        body.writeBytes(bytes);
                    }
                })));
        exchange.whenComplete((response, failure) -> {
            if (failure == null) {
                status.complete(response.statusCode());
            } else {
                status.completeExceptionally(failure);
            }
        });
        try {
            HTTPResponse response = new HTTPResponse(status.get(timeout.toMillis(), TimeUnit.MILLISECONDS));
            response.setHeader("Content-Type", "application/json");
            response.setBody(body.toString(UTF_8));
            return response;
        } finally {
            exchange.cancel(true);
        }
    }

    static OidcException unavailable(URI url, String cause) {
        return new OidcException(OidcException.Reason.PROVIDER_UNAVAILABLE, url + ": " + cause);
    }
}
