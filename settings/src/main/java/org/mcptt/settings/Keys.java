package org.mcptt.settings;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.protocol.Identity;

/** Every setting and its default. docs/configuration.md explains them, and a test holds the two together. */
public final class Keys {
    private static final Map<String, Key<?>> BY_NAME = new LinkedHashMap<>();

    public static final Key<Path> DATA_DIR = key("data.dir", "./data", Values::path);
    public static final Key<List<Path>> PROVISION = key("provision", "", Values::paths);
    public static final Key<String> ROLE = key("role", "both", Values.oneOf("both", "participating", "controlling"));
    public static final Key<String> DOMAIN = key("domain", "mcptt.example.org", Values::domain);
    public static final Key<String> LOG_LEVEL =
            key("log.level", "info", Values.oneOf("error", "warn", "info", "debug", "trace"));

    public static final Key<Identity> PSI_PARTICIPATING =
            key("psi.participating", "sip:participating@<domain>", Values::identity);
    public static final Key<Identity> PSI_PRE_ESTABLISHED =
            key("psi.pre-established", "sip:pre-established@<domain>", Values::identity);
    public static final Key<Identity> PSI_CONTROLLING =
            key("psi.controlling", "sip:controlling@<domain>", Values::identity);

    public static final Key<String> SIP_HOST = key("sip.host", "127.0.0.1", Values::advertisedHost);
    public static final Key<Integer> SIP_PORT = key("sip.port", "5060", Values::port);
    public static final Key<Optional<String>> SIP_ADVERTISED_HOST =
            key("sip.advertised-host", "", Values.optional(Values::publicHost));
    public static final Key<Integer> SIP_ADVERTISED_PORT = key("sip.advertised-port", "<sip.port>", Values::port);
    public static final Key<AddressRanges> SIP_TRUSTED = key("sip.trusted", "127.0.0.1", AddressRanges::read);
    /** One SIP URI, or several joined by commas. As a next hop, this text stands for them all. */
    public static final Key<Optional<String>> SIP_CORE = key("sip.core", "", Values.optional(Values::sipUris));

    public static final Key<Duration> SIP_PROBE_INTERVAL =
            key("sip.probe-interval", "5s", Values.duration("100ms", "1h"));
    public static final Key<String> SIP_IOI =
            key("sip.ioi", "<domain>", Values.matching("[!-~]{1,255}", "up to 255 ASCII characters with no spaces"));
    public static final Key<Boolean> SIP_DIRECT = key("sip.direct", "false", Values::flag);
    public static final Key<Duration> SIP_T1 = key("sip.t1", "500ms", Values.duration("10ms", "4s"));
    // RFC 4028 4 allows no session interval under 90 s.
    public static final Key<Duration> SIP_SESSION_EXPIRES =
            key("sip.session-expires", "30m", Values.duration("90s", "1d"));
    public static final Key<Duration> SIP_MIN_SESSION_EXPIRES =
            key("sip.min-session-expires", "90s", Values.duration("90s", "1d"));

    public static final Key<Optional<Integer>> SIP_TLS_PORT = key("sip.tls.port", "", Values.optional(Values::port));
    public static final Key<Optional<Integer>> SIP_TLS_ADVERTISED_PORT =
            key("sip.tls.advertised-port", "<sip.tls.port>", Values.optional(Values::port));
    public static final Key<Optional<Path>> SIP_TLS_CERTIFICATE =
            key("sip.tls.certificate", "", Values.optional(Values::path));
    public static final Key<Optional<Path>> SIP_TLS_KEY = key("sip.tls.key", "", Values.optional(Values::path));
    public static final Key<Optional<Path>> SIP_TLS_CA = key("sip.tls.ca", "", Values.optional(Values::path));
    public static final Key<String> SIP_TLS_CLIENT_AUTH =
            key("sip.tls.client-auth", "required", Values.oneOf("required", "optional", "none"));
    public static final Key<Boolean> SIP_TLS_ONLY = key("sip.tls.only", "false", Values::flag);

    public static final Key<Optional<String>> PEER_CONTROLLING =
            key("peer.controlling", "", Values.optional(Values::sipUri));
    public static final Key<Optional<String>> PEER_PARTICIPATING =
            key("peer.participating", "", Values.optional(Values::sipUri));
    public static final Key<Boolean> PEER_RELAY_MEDIA = key("peer.relay-media", "false", Values::flag);

    public static final Key<String> MEDIA_HOST = key("media.host", "<sip.host>", Values::advertisedHost);
    public static final Key<Optional<String>> MEDIA_ADVERTISED_HOST =
            key("media.advertised-host", "", Values.optional(Values::publicAddress));
    public static final Key<PortRange> MEDIA_PORTS = key("media.ports", "20000-29999", Values::ports);
    public static final Key<List<String>> MEDIA_CODECS = key("media.codecs", "AMR-WB,PCMU,PCMA", Values::codecs);
    public static final Key<Boolean> MEDIA_LEARN_ADDRESSES = key("media.learn-addresses", "false", Values::flag);

    public static final Key<Duration> FLOOR_T1 = key("floor.t1", "4s", Values.duration("10ms", "6s"));
    public static final Key<Duration> FLOOR_T2 = key("floor.t2", "30s", Values.duration("10ms", "65535s"));
    public static final Key<Duration> FLOOR_T3 = key("floor.t3", "3s", Values.duration("0s", "65535s"));
    public static final Key<Duration> FLOOR_T4 = key("floor.t4", "30s", Values.duration("0s", "65535s"));
    public static final Key<Duration> FLOOR_T7 = key("floor.t7", "2s", Values.duration("10ms", "65535s"));
    public static final Key<Duration> FLOOR_T8 = key("floor.t8", "1s", Values.duration("10ms", "65535s"));
    public static final Key<Duration> FLOOR_T11 = key("floor.t11", "4s", Values.duration("10ms", "6s"));
    public static final Key<Duration> FLOOR_T12 = key("floor.t12", "30s", Values.duration("10ms", "65535s"));
    public static final Key<Duration> FLOOR_T20 = key("floor.t20", "1s", Values.duration("10ms", "65535s"));
    public static final Key<Integer> FLOOR_C7 = key("floor.c7", "10", Values.number(1, 255));
    public static final Key<Integer> FLOOR_C20 = key("floor.c20", "3", Values.number(1, 255));
    public static final Key<Integer> FLOOR_QUEUE_LENGTH = key("floor.queue-length", "253", Values.number(1, 253));
    public static final Key<Integer> FLOOR_PRIORITY_LEVELS = key("floor.priority-levels", "255", Values.number(1, 255));
    public static final Key<Integer> FLOOR_PREEMPTIVE_PRIORITY =
            key("floor.preemptive-priority", "200", Values.number(1, 255));
    public static final Key<Boolean> FLOOR_ACKNOWLEDGEMENTS = key("floor.acknowledgements", "false", Values::flag);

    public static final Key<Duration> CALL_ANSWER_TIMEOUT =
            key("call.answer-timeout", "60s", Values.duration("1s", "3m"));
    public static final Key<Duration> CALL_RECORD_RETENTION =
            key("call.record-retention", "90d", Values.duration("1s", "36500d"));

    public static final Key<Duration> PRIVATE_CALL_HANG_TIME =
            key("private-call.hang-time", "30s", Values.duration("0s", "65535s"));
    public static final Key<Duration> PRIVATE_CALL_MAX_WITH_FLOOR =
            key("private-call.max-duration-with-floor-control", "4h", Values.duration("0s", "30d"));
    public static final Key<Duration> PRIVATE_CALL_MAX_WITHOUT_FLOOR =
            key("private-call.max-duration-without-floor-control", "4h", Values.duration("0s", "30d"));

    public static final Key<Boolean> PRE_ESTABLISHED_WITHOUT_SHARING =
            key("pre-established.without-resource-sharing", "false", Values::flag);
    public static final Key<Duration> PRE_ESTABLISHED_T55 =
            key("pre-established.t55", "2s", Values.duration("10ms", "4s"));
    public static final Key<Duration> PRE_ESTABLISHED_T56 =
            key("pre-established.t56", "2s", Values.duration("10ms", "4s"));
    public static final Key<Integer> PRE_ESTABLISHED_C55 = key("pre-established.c55", "3", Values.number(1, 255));
    public static final Key<Integer> PRE_ESTABLISHED_C56 = key("pre-established.c56", "3", Values.number(1, 255));

    public static final Key<Duration> EMERGENCY_TNG2 = key("emergency.tng2", "0", Values.duration("0s", "30d"));
    public static final Key<String> EMERGENCY_RESOURCE_PRIORITY =
            key("emergency.resource-priority", "mcpttp.15", Values::resourcePriority);
    public static final Key<String> IMMINENT_PERIL_RESOURCE_PRIORITY =
            key("emergency.imminent-peril-resource-priority", "mcpttp.8", Values::resourcePriority);
    public static final Key<String> NORMAL_RESOURCE_PRIORITY =
            key("emergency.normal-resource-priority", "mcpttp.0", Values::resourcePriority);
    public static final Key<Duration> AUDIT_RETENTION =
            key("emergency.audit-retention", "3650d", Values.duration("1d", "36500d"));

    public static final Key<Boolean> LOCATION_CONFIGURE = key("location.configure", "true", Values::flag);
    public static final Key<Duration> LOCATION_PERIOD = key("location.period", "5m", Values.seconds("0s", "30d"));
    public static final Key<Duration> LOCATION_EMERGENCY_PERIOD =
            key("location.emergency-period", "15s", Values.seconds("0s", "30d"));
    public static final Key<Integer> LOCATION_DISTANCE = key("location.distance", "200", Values.number(0, 1_000_000));
    public static final Key<Duration> LOCATION_MINIMUM_INTERVAL =
            key("location.minimum-interval", "10s", Values.seconds("1s", "1d"));
    public static final Key<Duration> LOCATION_RETENTION =
            key("location.retention", "24h", Values.duration("0s", "365d"));
    public static final Key<Optional<Path>> LOCATION_TRIGGERS =
            key("location.triggers", "", Values.optional(Values::path));
    public static final Key<Optional<Path>> LOCATION_AREAS = key("location.areas", "", Values.optional(Values::path));

    public static final Key<String> HTTP_HOST = key("http.host", "127.0.0.1", Values::host);
    public static final Key<Integer> HTTP_PORT = key("http.port", "8080", Values::port);

    public static final Key<AddressRanges> HTTP_PROXIES = key("http.proxies", "", AddressRanges::read);
    public static final Key<Duration> SESSION_LIFETIME =
            key("console.session-lifetime", "16h", Values.duration("1m", "365d"));
    public static final Key<Duration> VIEWER_SESSION_LIFETIME =
            key("console.viewer-session-lifetime", "90d", Values.duration("1m", "365d"));
    public static final Key<Optional<String>> OIDC_ISSUER =
            key("console.oidc.issuer", "", Values.optional(OidcChecks::url));
    public static final Key<String> OIDC_CLIENT_ID = key("console.oidc.client-id", "", text -> text);
    public static final Key<String> OIDC_CLIENT_SECRET = secret("console.oidc.client-secret", text -> text);
    public static final Key<Optional<String>> OIDC_REDIRECT_URI =
            key("console.oidc.redirect-uri", "", Values.optional(OidcChecks::callback));
    public static final Key<List<String>> OIDC_SCOPES = key("console.oidc.scopes", "profile", OidcChecks::scopes);
    public static final Key<String> OIDC_NAME_CLAIM =
            key("console.oidc.name-claim", "preferred_username", OidcChecks::claim);
    public static final Key<String> OIDC_ROLES_CLAIM = key("console.oidc.roles-claim", "roles", OidcChecks::claim);
    public static final Key<List<String>> OIDC_VIEWERS = key("console.oidc.viewers", "", Values::list);
    public static final Key<List<String>> OIDC_OPERATORS = key("console.oidc.operators", "", Values::list);
    public static final Key<List<String>> OIDC_ADMINISTRATORS = key("console.oidc.administrators", "", Values::list);
    public static final Key<Optional<String>> OIDC_AUDIENCE =
            key("console.oidc.audience", "", Values.optional(text -> text));
    public static final Key<Optional<String>> CONSOLE_TILE_URL = key(
            "console.tile-url",
            "",
            Values.optional(Values.matching(
                    "https?://[\\w.:\\[\\]-]+/(?=.*\\{z})(?=.*\\{x})(?=.*\\{y})[!-~]+",
                    "a URL such as https://tiles.example.org/{z}/{x}/{y}.png")));
    public static final Key<String> CONSOLE_TILE_ATTRIBUTION = key("console.tile-attribution", "", text -> text);
    public static final Key<Integer> TRACE_MEMORY = key("trace.memory-mib", "32", Values.number(0, 4096));
    public static final Key<Duration> ALARM_EXPIRY = key("alarm.expiry-notice", "30d", Values.duration("1s", "365d"));
    public static final Key<Optional<String>> AUTH_JWKS = key("auth.jwks", "", Values.optional(Values::fileOrUrl));
    public static final Key<Optional<String>> AUTH_ISSUER = key("auth.issuer", "", Values.optional(text -> text));
    public static final Key<Optional<String>> ADMIN_TOKEN = secret(
            "admin.token",
            Values.optional(Values.matching("[!-~]{1,1024}", "up to 1024 ASCII characters with no spaces")));

    // A JDBC URL may hold a password.
    public static final Key<Optional<String>> DB_URL = secret(
            "db.url",
            Values.optional(Values.matching(
                    "jdbc:(postgresql|h2):.+", "a JDBC URL, such as jdbc:postgresql://127.0.0.1/mcptt")));
    public static final Key<String> DB_USER = key("db.user", "", text -> text);
    public static final Key<String> DB_PASSWORD = secret("db.password", text -> text);

    public static final Key<List<String>> CLUSTER_NODES = key("cluster.nodes", "", NodeList::read);
    public static final Key<String> CLUSTER_HOST = key("cluster.host", "<sip.host>", Values::host);
    public static final Key<Integer> CLUSTER_PORT = key("cluster.port", "7800", Values::port);
    public static final Key<Optional<String>> CLUSTER_SECRET = secret(
            "cluster.secret",
            Values.optional(Values.matching("[!-~]{16,1024}", "16 to 1024 ASCII characters with no spaces")));
    public static final Key<Duration> CLUSTER_FAILURE_TIMEOUT =
            key("cluster.failure-timeout", "4s", Values.duration("1s", "15s"));
    public static final Key<Duration> DRAIN_DEADLINE = key("drain.deadline", "30s", Values.duration("0s", "1d"));

    private Keys() {}

    /** In the order above, in which a default only ever refers to an earlier key. */
    public static Collection<Key<?>> all() {
        return Collections.unmodifiableCollection(BY_NAME.values());
    }

    static Optional<Key<?>> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    private static <T> Key<T> key(String name, String fallback, Function<String, T> reader) {
        return add(new Key<>(name, fallback, reader, false));
    }

    private static <T> Key<T> secret(String name, Function<String, T> reader) {
        return add(new Key<>(name, "", reader, true));
    }

    private static <T> Key<T> add(Key<T> key) {
        BY_NAME.put(key.name(), key);
        return key;
    }
}
