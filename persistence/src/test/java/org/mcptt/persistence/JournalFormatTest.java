package org.mcptt.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.protocol.MalformedException;

class JournalFormatTest {
    private static final UUID RUN = new UUID(1, 2);
    private static final int HEADER_BYTES = "mcptt emergency journal 2\n".length();

    @TempDir
    private Path folder;

    private static JournalRecord record(long number) {
        return new JournalRecord(RUN, number, ChangeCodec.encode(List.of(Changes.audit("entry-" + number))));
    }

    private JournalFile fileOfThree() throws IOException {
        JournalFile file = new JournalFile(folder);
        file.replace(List.of(record(1)));
        file.append(List.of(record(2), record(3)));
        return file;
    }

    @Test
    void everyKindOfChangeReadsBackTheSame() {
        List<EmergencyChange> all = new ArrayList<>(Changes.puts());
        all.addAll(Changes.removals());
        assertThat(all.stream().map(Object::getClass).distinct())
                .hasSameSizeAs(EmergencyChange.class.getPermittedSubclasses());
        all.add(new EmergencyChange.PutAlert(
                new Alert(Samples.FIRE, Samples.BOB, Samples.VEHICLE, "", Samples.NOON, null)));
        all.add(new EmergencyChange.PutState(new GroupEmergency(
                Samples.FIRE, CallPriority.IMMINENT_PERIL, List.of(Samples.BOB), Samples.NOON, null)));
        all.add(new EmergencyChange.PutNotice(Changes.notice("empty", 0)));
        all.add(new EmergencyChange.Audit(Changes.listening("peer", Samples.ALICE, Samples.BOB)));
        all.add(new EmergencyChange.Audit(Changes.listening("alone", Samples.ALICE, null)));

        assertThat(ChangeCodec.decode(ChangeCodec.encode(all))).isEqualTo(all);
    }

    @Property(seed = "1", tries = 500)
    void damagedChangesAreReadOrRefused(@ForAll @IntRange(max = 10_000) int at, @ForAll byte value) {
        ByteBuffer bytes = ChangeCodec.encode(Changes.puts());
        bytes.put(at % bytes.limit(), value);

        assertThat(Optional.ofNullable(catchThrowable(() -> ChangeCodec.decode(bytes))).stream())
                .allMatch(MalformedException.class::isInstance);
    }

    @Property(seed = "2", tries = 500)
    void noChangedOrMissingByteOfARecordGoesUnnoticed(
            @ForAll @IntRange(max = 10_000) int at, @ForAll @IntRange(min = 1, max = 255) int flip) {
        ByteBuffer bytes = record(1).toBytes();
        int index = at % bytes.limit();
        assertThat(JournalRecord.at(bytes, 0)).contains(record(1));

        assertThat(JournalRecord.at(bytes.slice(0, index), 0)).isEmpty();
        assertThat(JournalRecord.at(bytes.put(index, (byte) (bytes.get(index) ^ flip)), 0))
                .isEmpty();
    }

    @Test
    void recordsGoIntoSpaceThatIsAlreadyOnTheDisk() throws IOException {
        JournalFile file = fileOfThree();

        assertThat(file.read()).isEqualTo(new JournalFile.Contents(List.of(record(1), record(2), record(3)), false));
        assertThat(file.path()).hasSize(HEADER_BYTES + record(1).size() + JournalFile.RESERVED_BYTES);
    }

    @Test
    void aTornLastRecordCostsNoOther() throws IOException {
        JournalFile file = fileOfThree();
        Files.write(file.path(), Arrays.copyOf(Files.readAllBytes(file.path()), HEADER_BYTES + (int) file.used() - 1));

        assertThat(file.read()).isEqualTo(new JournalFile.Contents(List.of(record(1), record(2)), true));
    }

    @Test
    void theRecordsBehindADamagedHeaderOrRecordAreFound() throws IOException {
        JournalFile file = fileOfThree();
        byte[] bytes = Files.readAllBytes(file.path());
        bytes[3] ^= 1;
        bytes[HEADER_BYTES + record(1).size() + 9] ^= 1;
        Files.write(file.path(), bytes);

        assertThat(file.read()).isEqualTo(new JournalFile.Contents(List.of(record(1), record(3)), true));
    }

    @Test
    void theFormatOfANewerReleaseIsRefused() throws IOException {
        JournalFile file = fileOfThree();
        Files.writeString(file.path(), "mcptt emergency journal 3\n", StandardOpenOption.WRITE);

        assertThatThrownBy(file::read).hasMessage("its format, version 3, is that of a newer release");
    }
}
