package org.mcptt.server.alarm;

import java.time.Duration;
import org.mcptt.domain.directory.Keyword;

/** The kinds of alarm. docs/runbook.md has an entry for each. */
public enum Alarm implements Keyword {
    DATABASE(
            Severity.CRITICAL,
            0,
            0,
            "The database does not answer",
            "The database is away, stalled or late. Emergency changes go to the journal until it has caught up.",
            "Check the database server, its disk and the network to it. Do not restart this server: it cannot"
                    + " start without the database."),
    JOURNAL(
            Severity.CRITICAL,
            0,
            0,
            "Emergency changes are not safe on disk",
            "The journal cannot be written or is nearly full, and the database is behind. A crash would lose"
                    + " changes.",
            "Bring the database back, and check the disk of data.dir. Do not stop this server meanwhile."),
    CORE_LINK(
            Severity.MAJOR,
            2,
            5,
            "A SIP core is down",
            "A SIP core does not answer its probes. Requests go to the others.",
            "Check that core, and the network and any certificates between it and this server."),
    CORE_UNREACHABLE(
            Severity.CRITICAL,
            2,
            2,
            "No SIP core answers",
            "No SIP core answers its probes, so radios behind them cannot call or be called.",
            "Emergency calls fail too, so tell the dispatchers to use their fallback. Then check the cores, the network to them, sip.core and any certificates."),
    PARTNER_LINK(
            Severity.MAJOR,
            2,
            5,
            "A partner server is down",
            "Another MCPTT server does not answer its probes, so what it serves is out of reach.",
            "Check that server and the network to it, or call those who run it."),
    NODE_MISSING(
            Severity.MAJOR,
            5,
            5,
            "A cluster node is missing",
            "A node of cluster.nodes is not in touch.",
            "Start that node again, or mend the network to its cluster.port. Stop no other node meanwhile."),
    OVERLOAD(
            Severity.MAJOR,
            10,
            30,
            "The server is overloaded",
            "Work waits too long, or memory is nearly used up.",
            "Look at the CPU, the heap and the database, and for a flood from one source. Add capacity if the"
                    + " load is real."),
    MEDIA_PORTS_LOW(
            Severity.MINOR,
            2,
            5,
            "Media ports are running out",
            "Most ports of media.ports are in use.",
            "End calls that nobody needs, and widen media.ports at the next restart."),
    MEDIA_PORTS_EXHAUSTED(
            Severity.CRITICAL,
            0,
            5,
            "No media port is free",
            "No port of media.ports is free, so new calls are refused.",
            "End calls that nobody needs. Then widen media.ports and restart the server."),
    CERTIFICATE_EXPIRING(
            Severity.MINOR,
            0,
            0,
            "A certificate expires soon",
            "A certificate of SIP over TLS is near its end.",
            "Put a new certificate in that file, or remove an authority that is no longer used. No restart is"
                    + " needed."),
    CERTIFICATE_EXPIRED(
            Severity.CRITICAL,
            0,
            0,
            "A certificate is not valid",
            "A certificate of SIP over TLS is not valid now, so new connections fail.",
            "Put a valid certificate in that file, and check this machine's clock. No restart is needed."),
    KEY_EXPIRING(
            Severity.MINOR,
            0,
            0,
            "A token key expires soon",
            "A key of the identity server's is near its end.",
            "Have the identity server publish a new key and withdraw this one. If auth.jwks is a file, copy the"
                    + " new keys into it."),
    KEY_EXPIRED(
            Severity.MAJOR,
            0,
            0,
            "Every token key has expired",
            "Every key of the identity server's is past its end.",
            "Have the identity server publish a new key. If auth.jwks is a file, copy the new keys into it."),
    KEYS_STALE(
            Severity.MINOR,
            90,
            0,
            "Token keys cannot be loaded",
            "The identity server's keys cannot be loaded, and the old ones stay in use.",
            "Check auth.jwks, the identity server and the network to it."),
    KEYS_MISSING(
            Severity.MAJOR,
            10,
            0,
            "No radio can log on",
            "No key of the identity server's is known, so no token is accepted.",
            "Set auth.jwks. If it is set, check the identity server and the network to it.");

    /** How soon somebody must act. */
    public enum Severity implements Keyword {
        /** Calls or emergencies fail, or are one fault from being lost. */
        CRITICAL,
        /** A part of the service, or its reserve, is gone. */
        MAJOR,
        /** It can wait for the morning. */
        MINOR
    }

    private final Severity severity;
    private final int raiseSeconds;
    private final int clearSeconds;
    private final String title;
    private final String detail;
    private final String remedy;

    Alarm(Severity severity, int raiseSeconds, int clearSeconds, String title, String detail, String remedy) {
        this.severity = severity;
        this.raiseSeconds = raiseSeconds;
        this.clearSeconds = clearSeconds;
        this.title = title;
        this.detail = detail;
        this.remedy = remedy;
    }

    public Severity severity() {
        return severity;
    }

    /** How long its condition must hold without a break before it is raised. */
    public Duration raiseAfter() {
        return Duration.ofSeconds(raiseSeconds);
    }

    /** How long its condition must be gone without a break before it clears. */
    public Duration clearAfter() {
        return Duration.ofSeconds(clearSeconds);
    }

    public String title() {
        return title;
    }

    /** For a condition that has nothing to name. */
    public String detail() {
        return detail;
    }

    public String remedy() {
        return remedy;
    }
}
