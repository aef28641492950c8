package org.mcptt.lab.trace;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.trace.Labels;

/** Draws packets as a ladder diagram: the server at the left, a column for each party, and time running down. */
public final class Ladder {
    private static final int MIN_COLUMN_WIDTH = 9;
    private static final String SERVER = "server";

    private record Direction(String party, boolean fromServer) {}

    /** One line: a packet, or the first of a run of voice packets. */
    private static final class Rung {
        final Packet packet;
        int count = 1;

        Rung(Packet packet) {
            this.packet = packet;
        }
    }

    private Ladder() {}

    public static String of(List<Packet> packets) {
        List<String> columns = new ArrayList<>(List.of(SERVER));
        columns.addAll(packets.stream().map(Packet::party).distinct().sorted().toList());
        int width = Math.max(
                MIN_COLUMN_WIDTH,
                columns.stream().mapToInt(name -> name.length() + 2).max().orElse(0));
        StringBuilder head = new StringBuilder("seconds  ");
        columns.forEach(name -> head.append(name).append(" ".repeat(width - name.length())));
        StringBuilder text = new StringBuilder(head.toString().stripTrailing()).append('\n');
        for (Rung rung : rungs(packets)) {
            Packet packet = rung.packet;
            text.append(String.format(
                    Locale.ROOT,
                    "%7.3f  %s  %s%s\n",
                    Duration.between(packets.get(0).time(), packet.time()).toMillis() / 1000.0,
                    arrow(columns.size(), width, columns.lastIndexOf(packet.party()), packet.fromServer()),
                    label(packet),
                    packet.kind() == Packet.Kind.RTP
                            ? ", " + rung.count + (rung.count == 1 ? " frame" : " frames")
                            : ""));
        }
        return text.toString();
    }

    /** Voice is folded into one rung for each stream, until something else happens. */
    private static List<Rung> rungs(List<Packet> packets) {
        List<Rung> rungs = new ArrayList<>();
        Map<Direction, Rung> talking = new HashMap<>();
        for (Packet packet : packets) {
            Direction stream = new Direction(packet.party(), packet.fromServer());
            Rung open = talking.get(stream);
            if (packet.kind() != Packet.Kind.RTP) {
                talking.clear();
                rungs.add(new Rung(packet));
            } else if (open != null) {
                open.count++;
            } else {
                Rung rung = new Rung(packet);
                talking.put(stream, rung);
                rungs.add(rung);
            }
        }
        return rungs;
    }

    private static String label(Packet packet) {
        try {
            return Printable.of(
                    switch (packet.kind()) {
                        case SIP_UDP -> Labels.sip(packet.sip());
                        case SIP_TCP -> Labels.sip(packet.sip()) + " [TCP]";
                        case FLOOR -> Labels.datagram(packet.bytes());
                        case RTP -> "voice";
                    });
        } catch (MalformedException | RefusedException e) {
            return packet.bytes().length + " malformed bytes: " + e.getMessage();
        }
    }

    private static String arrow(int columns, int width, int party, boolean fromServer) {
        String shaft = "-".repeat(party * width - 2);
        return "|" + (fromServer ? shaft + ">" : "<" + shaft) + "|"
                + (" ".repeat(width - 1) + "|").repeat(columns - 1 - party);
    }
}
