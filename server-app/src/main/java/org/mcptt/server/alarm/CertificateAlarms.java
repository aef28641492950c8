package org.mcptt.server.alarm;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.protocol.Printable;
import org.mcptt.sip.tls.Credentials;
import org.mcptt.sip.tls.Credentials.Certificates;

/**
 * The alarms of the certificates of SIP over TLS.
 *
 * @param credentials those in use; absent without TLS
 * @param notice how long before its end a certificate is reported
 */
public record CertificateAlarms(Supplier<Optional<Credentials>> credentials, Duration notice, InstantSource clock) {
    public void watch(Alarms alarms) {
        alarms.diagnose(
                Alarm.CERTIFICATE_EXPIRING, () -> credentials.get().flatMap(known -> expiring(known, clock.instant())));
        alarms.diagnose(
                Alarm.CERTIFICATE_EXPIRED, () -> credentials.get().flatMap(known -> expired(known, clock.instant())));
    }

    /** One authority that has expired among valid ones may be just a leftover, so it counts here. */
    private Optional<String> expiring(Credentials known, Instant now) {
        Predicate<X509Certificate> ending =
                certificate -> !certificate.getNotAfter().toInstant().isAfter(now.plus(notice));
        return Findings.of(Stream.concat(
                describe(known.chain(), ending.and(certificate -> isValid(certificate, now)), now),
                known.authorities().filter(file -> hasValid(file, now)).stream()
                        .flatMap(file -> describe(file, ending, now))));
    }

    private static Optional<String> expired(Credentials known, Instant now) {
        return Findings.of(Stream.concat(
                        Stream.of(known.chain()), known.authorities().filter(file -> !hasValid(file, now)).stream())
                .flatMap(file -> describe(file, certificate -> !isValid(certificate, now), now)));
    }

    private static Stream<String> describe(Certificates file, Predicate<X509Certificate> which, Instant now) {
        return file.all().stream().filter(which).map(certificate -> {
            Instant start = certificate.getNotBefore().toInstant();
            return "The certificate "
                    + Printable.of(certificate.getSubjectX500Principal().getName()) + " in "
                    + Printable.of(file.file().toString()) + " "
                    + (now.isBefore(start)
                            ? "is not valid before " + start
                            : Findings.expiry(certificate.getNotAfter().toInstant(), now))
                    + ".";
        });
    }

    private static boolean hasValid(Certificates file, Instant now) {
        return file.all().stream().anyMatch(certificate -> isValid(certificate, now));
    }

    private static boolean isValid(X509Certificate certificate, Instant now) {
        return !now.isBefore(certificate.getNotBefore().toInstant())
                && !now.isAfter(certificate.getNotAfter().toInstant());
    }
}
