package org.mcptt.protocol.floor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * How the value of a field is laid out. A reader takes its octets from the buffer, and may run past their end; a writer
 * throws {@link IllegalArgumentException} for a value that does not fit.
 */
record ValueFormat<T>(Function<ByteBuffer, T> reader, BiConsumer<T, ByteBuffer> writer) {
    static final ValueFormat<Integer> NUMBER = new ValueFormat<>(ValueFormat::get16, ValueFormat::put16);

    /** One octet, then a spare one, which some peers do not count in the length. */
    static final ValueFormat<Integer> OCTET = new ValueFormat<>(ValueFormat::get8, (value, out) -> {
        put8(value, out);
        put8(0, out);
    });

    /** Some peers echo the acknowledgement bit, which is no part of the type. */
    static final ValueFormat<Integer> SUBTYPE =
            new ValueFormat<>(in -> get8(in) & 0x0F, (value, out) -> OCTET.writer.accept(value & 0x0F, out));

    static final ValueFormat<Boolean> FLAG =
            new ValueFormat<>(in -> get16(in) != 0, (value, out) -> put16(value ? 1 : 0, out));

    static final ValueFormat<String> TEXT =
            new ValueFormat<>(in -> getText(in, in.remaining()), (value, out) -> out.put(value.getBytes(UTF_8)));

    static final ValueFormat<String> HEX = new ValueFormat<>(
            in -> HexFormat.of().formatHex(get(in, in.remaining())),
            (value, out) -> out.put(HexFormat.of().parseHex(value)));

    static final ValueFormat<Long> SSRC = new ValueFormat<>(ValueFormat::get32, (value, out) -> {
        put32(value, out);
        put16(0, out);
    });

    static final ValueFormat<RejectCause> CAUSE =
            new ValueFormat<>(in -> new RejectCause(get16(in), TEXT.reader.apply(in)), (value, out) -> {
                put16(value.code(), out);
                TEXT.writer.accept(value.phrase(), out);
            });

    static final ValueFormat<QueueInfo> QUEUE =
            new ValueFormat<>(in -> new QueueInfo(get8(in), get8(in)), (value, out) -> {
                put8(value.position(), out);
                put8(value.priority(), out);
            });

    static final ValueFormat<FloorLocation> LOCATION =
            new ValueFormat<>(in -> new FloorLocation(get8(in), HEX.reader.apply(in)), (value, out) -> {
                put8(value.type(), out);
                HEX.writer.accept(value.hex(), out);
            });

    static final ValueFormat<TrackInfo> TRACK = new ValueFormat<>(ValueFormat::getTrack, ValueFormat::putTrack);
    static final ValueFormat<List<String>> TEXTS = new ValueFormat<>(ValueFormat::getTexts, ValueFormat::putTexts);
    static final ValueFormat<List<Long>> SSRCS = new ValueFormat<>(ValueFormat::getSsrcs, ValueFormat::putSsrcs);

    private static TrackInfo getTrack(ByteBuffer in) {
        boolean queueing = get8(in) != 0;
        int length = get8(in);
        String type = getText(in, length);
        get(in, -length & 3);
        return new TrackInfo(queueing, type, getWords(in));
    }

    private static void putTrack(TrackInfo track, ByteBuffer out) {
        byte[] type = track.participantType().getBytes(UTF_8);
        put8(track.queueing() ? 1 : 0, out);
        put8(type.length, out);
        out.put(type).put(new byte[-type.length & 3]);
        track.references().forEach(reference -> put32(reference, out));
    }

    private static List<String> getTexts(ByteBuffer in) {
        List<String> texts = new ArrayList<>();
        for (int left = get8(in); left > 0; left--) {
            texts.add(getText(in, get8(in)));
        }
        return List.copyOf(texts);
    }

    private static void putTexts(List<String> texts, ByteBuffer out) {
        put8(texts.size(), out);
        for (String text : texts) {
            byte[] octets = text.getBytes(UTF_8);
            put8(octets.length, out);
            out.put(octets);
        }
    }

    private static List<Long> getSsrcs(ByteBuffer in) {
        int count = get8(in);
        // Implementations disagree on the width of the spare part, so count from the end.
        get(in, in.remaining() - count * Integer.BYTES);
        return getWords(in);
    }

    private static void putSsrcs(List<Long> ssrcs, ByteBuffer out) {
        put8(ssrcs.size(), out);
        put16(0, out);
        ssrcs.forEach(ssrc -> put32(ssrc, out));
    }

    private static List<Long> getWords(ByteBuffer in) {
        List<Long> words = new ArrayList<>();
        while (in.hasRemaining()) {
            words.add(get32(in));
        }
        return List.copyOf(words);
    }

    /** Some peers count their padding, or a C string's terminator, in the length. */
    private static String getText(ByteBuffer in, int length) {
        byte[] octets = get(in, length);
        int end = length;
        while (end > 0 && octets[end - 1] == 0) {
            end--;
        }
        return new String(octets, 0, end, UTF_8);
    }

    private static byte[] get(ByteBuffer in, int length) {
        if (length < 0) {
            throw new BufferUnderflowException();
        }
        byte[] octets = new byte[length];
        in.get(octets);
        return octets;
    }

    static int get8(ByteBuffer in) {
        return Byte.toUnsignedInt(in.get());
    }

    private static int get16(ByteBuffer in) {
        return Short.toUnsignedInt(in.getShort());
    }

    private static long get32(ByteBuffer in) {
        return Integer.toUnsignedLong(in.getInt());
    }

    static void put8(int value, ByteBuffer out) {
        out.put((byte) unsigned(value, Byte.SIZE));
    }

    private static void put16(int value, ByteBuffer out) {
        out.putShort((short) unsigned(value, Short.SIZE));
    }

    private static void put32(long value, ByteBuffer out) {
        out.putInt((int) unsigned(value, Integer.SIZE));
    }

    static long unsigned(long value, int bits) {
        if (value >>> bits != 0) {
            throw new IllegalArgumentException(value + " does not fit " + bits + " bits");
        }
        return value;
    }
}
