package org.mcptt.server;

import java.util.Optional;
import org.mcptt.controlling.emergency.EmergencyOptions;
import org.mcptt.controlling.privatecall.PrivateCallOptions;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.media.FloorOptions;
import org.mcptt.media.MediaOptions;
import org.mcptt.media.preestablished.CallControlOptions;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.sip.SipOptions;

/** Turns settings into the options that the modules take. */
final class Options {
    private Options() {}

    static ServiceIdentities identities(Settings settings) {
        return new ServiceIdentities(
                settings.get(Keys.PSI_PARTICIPATING),
                settings.get(Keys.PSI_PRE_ESTABLISHED),
                settings.get(Keys.PSI_CONTROLLING),
                settings.hostPort(Keys.SIP_HOST, Keys.SIP_PORT));
    }

    static SipOptions sip(Settings settings) {
        return new SipOptions(
                settings.get(Keys.SIP_HOST),
                settings.get(Keys.SIP_PORT),
                settings.get(Keys.DOMAIN),
                settings.get(Keys.SIP_TRUSTED),
                settings.get(Keys.SIP_DIRECT),
                settings.get(Keys.SIP_T1),
                settings.get(Keys.SIP_SESSION_EXPIRES),
                settings.get(Keys.SIP_MIN_SESSION_EXPIRES));
    }

    static EmergencyOptions emergency(Settings settings) {
        return new EmergencyOptions(
                Optional.of(settings.get(Keys.EMERGENCY_TNG2)).filter(time -> !time.isZero()),
                settings.get(Keys.EMERGENCY_RESOURCE_PRIORITY),
                settings.get(Keys.IMMINENT_PERIL_RESOURCE_PRIORITY),
                settings.get(Keys.NORMAL_RESOURCE_PRIORITY));
    }

    static PrivateCallOptions privateCalls(Settings settings) {
        return new PrivateCallOptions(
                settings.get(Keys.PRIVATE_CALL_HANG_TIME),
                settings.get(Keys.PRIVATE_CALL_MAX_WITH_FLOOR),
                settings.get(Keys.PRIVATE_CALL_MAX_WITHOUT_FLOOR));
    }

    static MediaOptions media(Settings settings) {
        return new MediaOptions(
                settings.get(Keys.MEDIA_HOST),
                settings.get(Keys.MEDIA_PORTS).first(),
                settings.get(Keys.MEDIA_PORTS).last(),
                settings.get(Keys.MEDIA_CODECS),
                settings.get(Keys.MEDIA_LEARN_ADDRESSES),
                new FloorOptions(
                        settings.get(Keys.FLOOR_T1),
                        settings.get(Keys.FLOOR_T2),
                        settings.get(Keys.FLOOR_T3),
                        settings.get(Keys.FLOOR_T4),
                        settings.get(Keys.FLOOR_T7),
                        settings.get(Keys.FLOOR_C7),
                        settings.get(Keys.FLOOR_T8),
                        settings.get(Keys.FLOOR_T20),
                        settings.get(Keys.FLOOR_C20),
                        settings.get(Keys.FLOOR_QUEUE_LENGTH),
                        settings.get(Keys.FLOOR_PRIORITY_LEVELS),
                        settings.get(Keys.FLOOR_PREEMPTIVE_PRIORITY),
                        settings.get(Keys.FLOOR_ACKNOWLEDGEMENTS),
                        settings.get(Keys.FLOOR_T11),
                        settings.get(Keys.FLOOR_T12)));
    }

    static CallControlOptions callControl(Settings settings) {
        return new CallControlOptions(
                settings.get(Keys.PRE_ESTABLISHED_T55),
                settings.get(Keys.PRE_ESTABLISHED_C55),
                settings.get(Keys.PRE_ESTABLISHED_T56),
                settings.get(Keys.PRE_ESTABLISHED_C56));
    }
}
