package org.mcptt.lab.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

class StreamFramerTest {
    private static final String HEAD = "MESSAGE sip:bob@example.org SIP/2.0\r\n";

    @Property(seed = "3261")
    void messagesComeOutWholeHoweverTheStreamIsCut(
            @ForAll @Size(max = 4) List<@Size(max = 60) byte[]> bodies,
            @ForAll @IntRange(min = 1, max = 200) int chunk) {
        List<byte[]> sent = new ArrayList<>();
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        for (byte[] body : bodies) {
            sent.add(SipMessage.of(HEAD.strip(), SipHeaders.EMPTY, Bodies.of(new BodyPart("text/plain", body)))
                    .toBytes());
            stream.writeBytes("\r\n\r\n".getBytes(UTF_8));
            stream.writeBytes(sent.get(sent.size() - 1));
        }

        StreamFramer framer = new StreamFramer();
        List<byte[]> received = new ArrayList<>();
        byte[] bytes = stream.toByteArray();
        for (int i = 0; i < bytes.length; i += chunk) {
            received.addAll(framer.accept(Arrays.copyOfRange(bytes, i, Math.min(bytes.length, i + chunk))));
        }

        assertThat(received).containsExactlyElementsOf(sent);
    }

    @Test
    void theCompactLengthHeaderCounts() {
        byte[] message = (HEAD + "l: 2\r\n\r\nhi").getBytes(UTF_8);

        assertThat(new StreamFramer().accept(message)).containsExactly(message);
    }

    @Test
    void aMessageWithNoEndIsRefused() {
        byte[] endless = "a".repeat(StreamFramer.MAX_MESSAGE_BYTES + 1).getBytes(UTF_8);

        assertThatThrownBy(() -> new StreamFramer().accept(endless)).isInstanceOf(MalformedException.class);
    }
}
