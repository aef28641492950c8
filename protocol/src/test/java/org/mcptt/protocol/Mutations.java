package org.mcptt.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Damages a well-formed input at random, for the property that a parser either reads it or says why not. */
public final class Mutations {
    private static final byte[] TELLING = "<>\"'&;:=,/\\% \t\r\n\0-@0923".getBytes(UTF_8);

    private Mutations() {}

    public static byte[] of(byte[] clean, long seed) {
        Random random = new Random(seed);
        byte[] bytes = clean;
        for (int edits = 1 + random.nextInt(4); edits > 0 && bytes.length > 0; edits--) {
            int from = random.nextInt(bytes.length);
            int span = Math.min(bytes.length - from, random.nextInt(random.nextBoolean() ? 3 : 60));
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            out.write(bytes, 0, from);
            switch (random.nextInt(4)) {
                case 0 -> out.write(random.nextInt(256));
                case 1 -> out.write(TELLING[random.nextInt(TELLING.length)]);
                case 2 ->
                    IntStream.range(0, 2)
                            .forEach(copy -> out.write(
                                    clean,
                                    Math.min(from, clean.length),
                                    Math.max(0, Math.min(span, clean.length - from))));
                default -> {}
            }
            out.write(bytes, from + span, bytes.length - from - span);
            bytes = out.toByteArray();
        }
        return bytes;
    }

    public static void readsOrRefuses(byte[] clean, long seed, Consumer<byte[]> parser) {
        RefusedException.guard(() -> parser.accept(of(clean, seed)), refusal -> {
            assertThat(refusal.status()).isIn(400, 403);
            assertThat(refusal.warnings().get(0).text()).isNotBlank().doesNotContain("\n", "\r", "Exception");
        });
    }
}
