package org.mcptt.server.location;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.participating.location.Area;
import org.mcptt.participating.location.Areas;
import org.mcptt.participating.location.LocationOptions;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.location.LocationConfiguration;
import org.mcptt.protocol.location.RequestedLocation;
import org.mcptt.protocol.location.RequestedLocation.Item;
import org.mcptt.protocol.location.Trigger;
import org.mcptt.protocol.location.TriggerKind;
import org.mcptt.settings.Key;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.settings.StartException;

/** Turns the location settings, and the files that they name, into options. A fault is a {@link StartException}. */
public final class LocationSettings {
    private static final int TRIGGERS_MEBIBYTES = 1;
    private static final int AREAS_MEBIBYTES = 16;
    private static final Set<Item> ITEMS = Set.of(Item.SERVING_ECGI, Item.GEOGRAPHICAL_COORDINATE);
    private static final LocationConfiguration NO_FILE =
            new LocationConfiguration(LocationConfiguration.Scope.FULL, null, null, List.of(), List.of());

    private LocationSettings() {}

    public static LocationOptions read(Settings settings, Directory directory) {
        LocationConfiguration configuration = settings.get(Keys.LOCATION_TRIGGERS)
                .map(file -> parse(
                        Keys.LOCATION_TRIGGERS,
                        file,
                        TRIGGERS_MEBIBYTES,
                        bytes -> completed(LocationConfiguration.parseStrictly(bytes), settings)))
                .orElseGet(() -> completed(NO_FILE, settings));
        List<Area> areas = settings.get(Keys.LOCATION_AREAS)
                .map(file -> parse(Keys.LOCATION_AREAS, file, AREAS_MEBIBYTES, new GeoJsonAreas(directory)::read))
                .orElse(List.of());
        return new LocationOptions(
                settings.get(Keys.LOCATION_CONFIGURE) ? configuration : null,
                new Areas(areas),
                settings.get(Keys.LOCATION_RETENTION));
    }

    /** The simple settings supply what the file leaves out. */
    private static LocationConfiguration completed(LocationConfiguration file, Settings settings) {
        int interval = (int) settings.get(Keys.LOCATION_MINIMUM_INTERVAL).toSeconds();
        int emergencyPeriod = (int) settings.get(Keys.LOCATION_EMERGENCY_PERIOD).toSeconds();
        int distance = settings.get(Keys.LOCATION_DISTANCE);
        Set<String> ids = Stream.concat(file.triggers().stream(), file.emergencyTriggers().stream())
                .map(Trigger::id)
                .collect(Collectors.toCollection(HashSet::new));

        List<Trigger> triggers = new ArrayList<>(file.triggers());
        supply(triggers, Trigger.on(TriggerKind.CONFIGURATION_RECEIVED, unused("configured", ids)));
        supply(
                triggers,
                TriggerKind.PERIODIC_REPORT,
                unused("period", ids),
                settings.get(Keys.LOCATION_PERIOD).toSeconds());
        supply(triggers, TriggerKind.TRAVELLED_DISTANCE, unused("distance", ids), distance);

        List<Trigger> emergencyTriggers = new ArrayList<>(file.emergencyTriggers());
        supply(emergencyTriggers, TriggerKind.PERIODIC_REPORT, unused("emergency-period", ids), emergencyPeriod);
        if (!emergencyTriggers.isEmpty()) {
            // In an emergency these take the place of the others.
            supply(emergencyTriggers, TriggerKind.TRAVELLED_DISTANCE, unused("emergency-distance", ids), distance);
        }
        return new LocationConfiguration(
                file.scope(),
                Objects.requireNonNullElse(file.nonEmergency(), new RequestedLocation(ITEMS, interval)),
                Objects.requireNonNullElse(
                        file.emergency(),
                        new RequestedLocation(
                                ITEMS, emergencyPeriod == 0 ? interval : Math.min(interval, emergencyPeriod))),
                triggers,
                emergencyTriggers);
    }

    private static void supply(List<Trigger> triggers, TriggerKind kind, String id, long value) {
        if (value > 0) {
            supply(triggers, Trigger.on(kind, id, value));
        }
    }

    private static void supply(List<Trigger> triggers, Trigger trigger) {
        if (triggers.stream().noneMatch(other -> other.kind() == trigger.kind())) {
            triggers.add(trigger);
        }
    }

    private static String unused(String wanted, Set<String> ids) {
        String id = wanted;
        for (int number = 2; !ids.add(id); number++) {
            id = wanted + "-" + number;
        }
        return id;
    }

    private static <T> T parse(Key<?> key, Path file, int mebibytes, Function<byte[], T> parser) {
        String place = key.name() + ": " + file;
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes((mebibytes << 20) + 1);
            if (bytes.length > mebibytes << 20) {
                throw new StartException(place + ": the file is larger than " + mebibytes + " MiB");
            }
            return parser.apply(bytes);
        } catch (IOException e) {
            throw StartException.of(place, e);
        } catch (MalformedException e) {
            throw new StartException(place + ": " + e.getMessage());
        }
    }
}
