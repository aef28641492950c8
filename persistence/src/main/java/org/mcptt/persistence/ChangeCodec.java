package org.mcptt.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.emergency.Notice;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/**
 * Emergency changes as the journal keeps them: for each, the name of its kind and then its fields, all as UTF-8 text
 * with a 32-bit length before it. A change to this needs a new {@link JournalFile#VERSION}, and a new name for a kind whose fields change.
 */
final class ChangeCodec {
    private ChangeCodec() {}

    static ByteBuffer encode(List<EmergencyChange> changes) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        changes.stream().flatMap(ChangeCodec::fields).forEach(field -> {
            byte[] text = field.toString().getBytes(UTF_8);
            bytes.writeBytes(
                    ByteBuffer.allocate(Integer.BYTES).putInt(text.length).array());
            bytes.writeBytes(text);
        });
        return ByteBuffer.wrap(bytes.toByteArray());
    }

    /** For the log, which has no room for documents and recipients. */
    static String describe(List<EmergencyChange> changes) {
        return changes.stream()
                .map(change -> fields(change)
                        .map(field -> Printable.of(field.toString()))
                        .collect(Collectors.joining(" ")))
                .collect(Collectors.joining("; "));
    }

    private static Stream<Object> fields(EmergencyChange change) {
        if (change instanceof EmergencyChange.PutState put) {
            GroupEmergency state = put.state();
            return Stream.of(
                    "put-state",
                    state.group(),
                    state.priority().keyword(),
                    Columns.identities(state.users()),
                    state.since(),
                    Objects.toString(state.deadline(), ""));
        } else if (change instanceof EmergencyChange.RemoveState remove) {
            return Stream.of("remove-state", remove.group());
        } else if (change instanceof EmergencyChange.PutAlert put) {
            Alert alert = put.alert();
            return Stream.of(
                    "put-alert",
                    alert.group(),
                    alert.user(),
                    alert.client(),
                    alert.organisation(),
                    alert.since(),
                    alert.location() == null
                            ? ""
                            : Columns.document(alert.location().toPart()));
        } else if (change instanceof EmergencyChange.RemoveAlert remove) {
            return Stream.of("remove-alert", remove.group(), remove.user());
        } else if (change instanceof EmergencyChange.PutNotice put) {
            Notice notice = put.notice();
            return Stream.of(
                    "put-notice",
                    notice.id(),
                    notice.group(),
                    Columns.document(notice.info().toPart()),
                    notice.since(),
                    Columns.recipients(notice.recipients()));
        } else if (change instanceof EmergencyChange.RemoveNotice remove) {
            return Stream.of("remove-notice", remove.id());
        } else if (change instanceof EmergencyChange.Affiliate affiliate) {
            return Stream.of(
                    "affiliate",
                    affiliate.group(),
                    affiliate.user(),
                    affiliate.clients().stream().map(ClientId::value).collect(Collectors.joining(" ")));
        }
        AuditEntry entry = ((EmergencyChange.Audit) change).entry();
        return Stream.of(
                "audit-2",
                entry.id(),
                entry.time(),
                entry.action().keyword(),
                Objects.toString(entry.group(), ""),
                entry.user(),
                entry.cause().keyword(),
                entry.actor(),
                Objects.toString(entry.peer(), ""));
    }

    /** Throws {@link MalformedException} for what {@link #encode} did not write. */
    static List<EmergencyChange> decode(ByteBuffer bytes) {
        ByteBuffer in = bytes.duplicate();
        List<EmergencyChange> changes = new ArrayList<>();
        try {
            while (in.hasRemaining()) {
                changes.add(change(in));
            }
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new MalformedException("a field cannot be read: " + Printable.of(String.valueOf(e.getMessage())));
        }
        return changes;
    }

    private static EmergencyChange change(ByteBuffer in) {
        String kind = text(in);
        return switch (kind) {
            case "put-state" ->
                new EmergencyChange.PutState(new GroupEmergency(
                        identity(in),
                        Columns.keyword(CallPriority.class, text(in)),
                        Columns.identities(text(in)),
                        Instant.parse(text(in)),
                        optional(in).map(Instant::parse).orElse(null)));
            case "remove-state" -> new EmergencyChange.RemoveState(identity(in));
            case "put-alert" ->
                new EmergencyChange.PutAlert(new Alert(
                        identity(in),
                        identity(in),
                        new ClientId(text(in)),
                        text(in),
                        Instant.parse(text(in)),
                        optional(in).map(Columns::location).orElse(null)));
            case "remove-alert" -> new EmergencyChange.RemoveAlert(identity(in), identity(in));
            case "put-notice" ->
                new EmergencyChange.PutNotice(new Notice(
                        text(in),
                        identity(in),
                        Columns.info(text(in)),
                        Instant.parse(text(in)),
                        Columns.recipients(text(in))));
            case "remove-notice" -> new EmergencyChange.RemoveNotice(text(in));
            case "affiliate" ->
                new EmergencyChange.Affiliate(
                        identity(in),
                        identity(in),
                        Columns.split(text(in)).map(ClientId::new).collect(Collectors.toSet()));
            // Version 1 of the format had no peer.
            case "audit" -> audit(in, false);
            case "audit-2" -> audit(in, true);
            default -> throw new MalformedException("not a kind of change: " + Printable.of(kind));
        };
    }

    private static EmergencyChange audit(ByteBuffer in, boolean withPeer) {
        return new EmergencyChange.Audit(new AuditEntry(
                text(in),
                Instant.parse(text(in)),
                Columns.keyword(AuditEntry.Action.class, text(in)),
                optional(in).map(Identity::of).orElse(null),
                identity(in),
                Columns.keyword(AuditEntry.Cause.class, text(in)),
                text(in),
                withPeer ? optional(in).map(Identity::of).orElse(null) : null));
    }

    private static Identity identity(ByteBuffer in) {
        return Identity.of(text(in));
    }

    private static Optional<String> optional(ByteBuffer in) {
        return Optional.of(text(in)).filter(text -> !text.isEmpty());
    }

    private static String text(ByteBuffer in) {
        int length = in.remaining() < Integer.BYTES ? -1 : in.getInt();
        if (length < 0 || length > in.remaining()) {
            throw new MalformedException("a field is cut short");
        }
        byte[] text = new byte[length];
        in.get(text);
        return new String(text, UTF_8);
    }
}
