package org.mcptt.server.provisioning;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.function.LongSupplier;

/** Ends an import before it fills the heap, which would end the server and every call with it. */
public final class HeapGuard {
    /** The copies of a file that there are while it is decoded. */
    private static final int BYTES_PER_BYTE = 7;

    /** The rest is for calls, and for the errors of the estimates. */
    private static final double MAX_SHARE = 0.6;

    /** Above this share, which includes garbage, it is worth a collection to find out. */
    private static final double SUSPECT_SHARE = 0.75;

    private final long heap;
    private final LongSupplier used;
    private final Runnable collect;

    HeapGuard(long heap, LongSupplier used, Runnable collect) {
        this.heap = heap;
        this.used = used;
        this.collect = collect;
    }

    /** Goes by the old generation: the young ones are mostly garbage, and are the pools that have no usage threshold. */
    public static HeapGuard ofThisProcess() {
        List<MemoryPoolMXBean> old = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
                .toList();
        long heap =
                old.stream().mapToLong(pool -> pool.getUsage().getMax()).max().orElse(-1);
        return new HeapGuard(
                heap > 0 ? heap : Runtime.getRuntime().maxMemory(),
                () -> old.stream().mapToLong(pool -> pool.getUsage().getUsed()).sum(),
                ManagementFactory.getMemoryMXBean()::gc);
    }

    /** The size above which a file is refused whatever else the heap holds. */
    long largestFile() {
        return (long) (heap * MAX_SHARE / BYTES_PER_BYTE);
    }

    void requireRoomToDecode(int fileBytes) {
        requireRoom((long) fileBytes * BYTES_PER_BYTE);
    }

    /** Throws {@link ImportRefusal} unless there is room to go on, and for so many bytes more. */
    void requireRoom(long needed) {
        if (used.getAsLong() + needed > heap * SUSPECT_SHARE) {
            collect.run();
            if (used.getAsLong() + needed > heap * MAX_SHARE) {
                throw new ImportRefusal(
                        ImportRefusal.TOO_LARGE,
                        "The server has too little memory for this file. Split it, or raise -Xmx in JAVA_OPTS.");
            }
        }
    }
}
