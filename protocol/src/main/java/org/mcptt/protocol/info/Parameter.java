package org.mcptt.protocol.info;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/**
 * One element of mcptt-Params, with the Java type of its value. The constants are in schema order.
 *
 * @param <V> the type of the value
 */
public final class Parameter<V> {
    private static final List<Parameter<?>> ALL = new ArrayList<>();

    public static final Parameter<String> ACCESS_TOKEN =
            add("mcptt-access-token", Form.STRING, String.class, text -> text);
    public static final Parameter<SessionType> SESSION_TYPE =
            add("session-type", Form.BARE, SessionType.class, SessionType::parse);
    public static final Parameter<Identity> REQUEST_URI = uri("mcptt-request-uri");
    public static final Parameter<Identity> CALLING_USER_ID = uri("mcptt-calling-user-id");
    public static final Parameter<Identity> CALLED_PARTY_ID = uri("mcptt-called-party-id");
    public static final Parameter<Identity> CALLING_GROUP_ID = uri("mcptt-calling-group-id");
    public static final Parameter<Boolean> REQUIRED = flag("required", Form.BOOLEAN);
    public static final Parameter<Boolean> EMERGENCY_IND = flag("emergency-ind", Form.BOOLEAN);
    public static final Parameter<Boolean> ALERT_IND = flag("alert-ind", Form.BOOLEAN);
    public static final Parameter<Boolean> IMMINENT_PERIL_IND = flag("imminentperil-ind", Form.BOOLEAN);
    public static final Parameter<Boolean> BROADCAST_IND = flag("broadcast-ind", Form.BARE);
    public static final Parameter<String> MC_ORG = add("mc-org", Form.BARE, String.class, text -> text);
    public static final Parameter<FloorState> FLOOR_STATE = oneOf("floor-state", FloorState.class);
    public static final Parameter<Identity> ASSOCIATED_GROUP_ID = uri("associated-group-id");
    public static final Parameter<Identity> ORIGINATED_BY = uri("originated-by");
    public static final Parameter<GroupKeys> MKFC_GKTPS =
            register(new Parameter<>("MKFC-GKTPs", Form.KEYS, GroupKeys.class, text -> Optional.empty()));
    public static final Parameter<ClientId> CLIENT_ID =
            add("mcptt-client-id", Form.STRING, ClientId.class, ClientId::new);
    public static final Parameter<Boolean> ALERT_IND_RCVD = flag("alert-ind-rcvd", Form.BOOLEAN);

    /** From here on, the elements stand under anyExt. */
    private static final int FIRST_EXTENSION = ALL.size();

    public static final Parameter<Identity> NON_ACKNOWLEDGED_USER = uri("non-acknowledged-user");
    public static final Parameter<Boolean> EMERGENCY_IND_RCVD = flag("emergency-ind-rcvd", Form.BOOLEAN);
    public static final Parameter<Boolean> MULTIPLE_DEVICES_IND = flag("multiple-devices-ind", Form.BOOLEAN);
    public static final Parameter<AmbientListeningType> AMBIENT_LISTENING_TYPE =
            oneOf("ambient-listening-type", AmbientListeningType.class);
    public static final Parameter<ReleaseReason> RELEASE_REASON = oneOf("release-reason", ReleaseReason.class);
    public static final Parameter<RequestType> REQUEST_TYPE = oneOf("request-type", RequestType.class);
    public static final Parameter<ResponseType> RESPONSE_TYPE = oneOf("response-type", ResponseType.class);
    public static final Parameter<Urgency> URGENCY_IND = oneOf("urgency-ind", Urgency.class);
    public static final Parameter<TimeOfRequest> TIME_OF_REQUEST =
            add("time-of-request", Form.BARE, TimeOfRequest.class, TimeOfRequest::new);
    public static final Parameter<RequestOutcome> SELECTED_GROUP_CHANGE_OUTCOME =
            oneOf("selected-group-change-outcome", RequestOutcome.class);
    public static final Parameter<Boolean> AFFILIATION_REQUIRED = flag("affiliation-required", Form.BARE);
    public static final Parameter<RequestOutcome> REMOTELY_INITIATED_CALL_OUTCOME =
            oneOf("remotely-initiated-call-outcome", RequestOutcome.class);
    public static final Parameter<Boolean> NOTIFY_REMOTE_USER = flag("notify-remote-user", Form.BARE);
    public static final Parameter<Identity> FUNCTIONAL_ALIAS = uri("functional-alias-URI");
    public static final Parameter<Boolean> EMERGENCY_ALERT_AREA_IND = flag("emergency-alert-area-ind", Form.BARE);
    public static final Parameter<Boolean> GROUP_GEO_AREA_IND = flag("group-geo-area-ind", Form.BARE);
    public static final Parameter<Boolean> CALL_TO_FUNCTIONAL_ALIAS_IND =
            flag("call-to-functional-alias-ind", Form.BARE);
    public static final Parameter<Boolean> CALL_TRANSFER_IND = flag("call-transfer-ind", Form.BARE);
    public static final Parameter<RequestOutcome> TRANSFER_CALL_OUTCOME =
            oneOf("transfer-call-outcome", RequestOutcome.class);
    public static final Parameter<Identity> CALLED_FUNCTIONAL_ALIAS = uri("called-functional-alias-URI");

    /** How a value is written: as bare text, wrapped in the child that contentType has for it, or as GKTP elements. */
    enum Form {
        BARE,
        URI,
        STRING,
        BOOLEAN,
        KEYS
    }

    final String element;
    final Form form;
    final Class<V> type;
    /** Empty for text that is to be passed over. */
    final Function<String, Optional<V>> parser;

    private final int position;

    private Parameter(String element, Form form, Class<V> type, Function<String, Optional<V>> parser) {
        this.element = element;
        this.form = form;
        this.type = type;
        this.parser = parser;
        this.position = ALL.size();
    }

    private static <V> Parameter<V> add(String element, Form form, Class<V> type, Function<String, V> parser) {
        return register(new Parameter<>(element, form, type, parser.andThen(Optional::of)));
    }

    private static <V> Parameter<V> register(Parameter<V> parameter) {
        ALL.add(parameter);
        return parameter;
    }

    private static Parameter<Identity> uri(String element) {
        return add(element, Form.URI, Identity.class, Identity::of);
    }

    private static Parameter<Boolean> flag(String element, Form form) {
        return add(element, form, Boolean.class, text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw new MalformedException("neither true nor false: " + Printable.of(text));
        });
    }

    /** A value that is not known, as one of a later release, counts as absent. */
    private static <E extends Enum<E>> Parameter<E> oneOf(String element, Class<E> type) {
        return register(new Parameter<>(element, Form.BARE, type, text -> {
            // A sender may have corrected the schema's spelling.
            String spelt = text.replace("MIKEY-SAKKE", "MIKEY-SAKE");
            return Arrays.stream(type.getEnumConstants())
                    .filter(value -> value.toString().equalsIgnoreCase(spelt))
                    .findFirst();
        }));
    }

    static List<Parameter<?>> all() {
        return Collections.unmodifiableList(ALL);
    }

    boolean isExtension() {
        return position >= FIRST_EXTENSION;
    }

    @Override
    public String toString() {
        return element;
    }
}
