package org.mcptt.protocol.info;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlMixed;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.xml.XmlCodec;

/** The JAXB form of mcptt-info. */
@XmlRootElement(name = "mcpttinfo")
final class McpttInfoXml {
    static final String NAMESPACE = "urn:3gpp:ns:mcpttInfo:1.0";

    private static final XmlCodec<McpttInfoXml> CODEC =
            new XmlCodec<>(McpttInfoXml.class, name("mcpttinfo"), spellings());

    @XmlElement(name = "mcptt-Params")
    Params params = new Params();

    /** Serves for anyExt too, so an extension is found whether or not its sender put it there. */
    @XmlType(
            propOrder = {
                "accessToken",
                "sessionType",
                "requestUri",
                "callingUserId",
                "calledPartyId",
                "callingGroupId",
                "required",
                "emergencyInd",
                "alertInd",
                "imminentPerilInd",
                "broadcastInd",
                "mcOrg",
                "floorState",
                "associatedGroupId",
                "originatedBy",
                "clientId",
                "alertIndRcvd",
                "nonAcknowledgedUser",
                "emergencyIndRcvd",
                "multipleDevicesInd",
                "ambientListeningType",
                "releaseReason",
                "requestType",
                "responseType",
                "urgencyInd",
                "timeOfRequest",
                "selectedGroupChangeOutcome",
                "affiliationRequired",
                "remotelyInitiatedCallOutcome",
                "notifyRemoteUser",
                "functionalAliasUri",
                "emergencyAlertAreaInd",
                "groupGeoAreaInd",
                "callToFunctionalAliasInd",
                "callTransferInd",
                "transferCallOutcome",
                "calledFunctionalAliasUri",
                "anyExt"
            })
    static final class Params {
        @XmlElement(name = "mcptt-access-token")
        final List<Content> accessToken = new ArrayList<>();

        @XmlElement(name = "session-type")
        final List<Content> sessionType = new ArrayList<>();

        @XmlElement(name = "mcptt-request-uri")
        final List<Content> requestUri = new ArrayList<>();

        @XmlElement(name = "mcptt-calling-user-id")
        final List<Content> callingUserId = new ArrayList<>();

        @XmlElement(name = "mcptt-called-party-id")
        final List<Content> calledPartyId = new ArrayList<>();

        @XmlElement(name = "mcptt-calling-group-id")
        final List<Content> callingGroupId = new ArrayList<>();

        @XmlElement(name = "required")
        final List<Content> required = new ArrayList<>();

        @XmlElement(name = "emergency-ind")
        final List<Content> emergencyInd = new ArrayList<>();

        @XmlElement(name = "alert-ind")
        final List<Content> alertInd = new ArrayList<>();

        @XmlElement(name = "imminentperil-ind")
        final List<Content> imminentPerilInd = new ArrayList<>();

        @XmlElement(name = "broadcast-ind")
        final List<Content> broadcastInd = new ArrayList<>();

        @XmlElement(name = "mc-org")
        final List<Content> mcOrg = new ArrayList<>();

        @XmlElement(name = "floor-state")
        final List<Content> floorState = new ArrayList<>();

        @XmlElement(name = "associated-group-id")
        final List<Content> associatedGroupId = new ArrayList<>();

        @XmlElement(name = "originated-by")
        final List<Content> originatedBy = new ArrayList<>();

        @XmlElement(name = "mcptt-client-id")
        final List<Content> clientId = new ArrayList<>();

        @XmlElement(name = "alert-ind-rcvd")
        final List<Content> alertIndRcvd = new ArrayList<>();

        @XmlElement(name = "non-acknowledged-user")
        final List<Content> nonAcknowledgedUser = new ArrayList<>();

        @XmlElement(name = "emergency-ind-rcvd")
        final List<Content> emergencyIndRcvd = new ArrayList<>();

        @XmlElement(name = "multiple-devices-ind")
        final List<Content> multipleDevicesInd = new ArrayList<>();

        @XmlElement(name = "ambient-listening-type")
        final List<Content> ambientListeningType = new ArrayList<>();

        @XmlElement(name = "release-reason")
        final List<Content> releaseReason = new ArrayList<>();

        @XmlElement(name = "request-type")
        final List<Content> requestType = new ArrayList<>();

        @XmlElement(name = "response-type")
        final List<Content> responseType = new ArrayList<>();

        @XmlElement(name = "urgency-ind")
        final List<Content> urgencyInd = new ArrayList<>();

        @XmlElement(name = "time-of-request")
        final List<Content> timeOfRequest = new ArrayList<>();

        @XmlElement(name = "selected-group-change-outcome")
        final List<Content> selectedGroupChangeOutcome = new ArrayList<>();

        @XmlElement(name = "affiliation-required")
        final List<Content> affiliationRequired = new ArrayList<>();

        @XmlElement(name = "remotely-initiated-call-outcome")
        final List<Content> remotelyInitiatedCallOutcome = new ArrayList<>();

        @XmlElement(name = "notify-remote-user")
        final List<Content> notifyRemoteUser = new ArrayList<>();

        @XmlElement(name = "functional-alias-URI")
        final List<Content> functionalAliasUri = new ArrayList<>();

        @XmlElement(name = "emergency-alert-area-ind")
        final List<Content> emergencyAlertAreaInd = new ArrayList<>();

        @XmlElement(name = "group-geo-area-ind")
        final List<Content> groupGeoAreaInd = new ArrayList<>();

        @XmlElement(name = "call-to-functional-alias-ind")
        final List<Content> callToFunctionalAliasInd = new ArrayList<>();

        @XmlElement(name = "call-transfer-ind")
        final List<Content> callTransferInd = new ArrayList<>();

        @XmlElement(name = "transfer-call-outcome")
        final List<Content> transferCallOutcome = new ArrayList<>();

        @XmlElement(name = "called-functional-alias-URI")
        final List<Content> calledFunctionalAliasUri = new ArrayList<>();

        @XmlElement
        @Nullable
        Params anyExt;

        List<Content> slot(Parameter<?> parameter) {
            return switch (parameter.element) {
                case "mcptt-access-token" -> accessToken;
                case "session-type" -> sessionType;
                case "mcptt-request-uri" -> requestUri;
                case "mcptt-calling-user-id" -> callingUserId;
                case "mcptt-called-party-id" -> calledPartyId;
                case "mcptt-calling-group-id" -> callingGroupId;
                case "required" -> required;
                case "emergency-ind" -> emergencyInd;
                case "alert-ind" -> alertInd;
                case "imminentperil-ind" -> imminentPerilInd;
                case "broadcast-ind" -> broadcastInd;
                case "mc-org" -> mcOrg;
                case "originated-by" -> originatedBy;
                case "mcptt-client-id" -> clientId;
                case "alert-ind-rcvd" -> alertIndRcvd;
                case "non-acknowledged-user" -> nonAcknowledgedUser;
                case "emergency-ind-rcvd" -> emergencyIndRcvd;
                case "multiple-devices-ind" -> multipleDevicesInd;
                case "floor-state" -> floorState;
                case "associated-group-id" -> associatedGroupId;
                case "ambient-listening-type" -> ambientListeningType;
                case "release-reason" -> releaseReason;
                case "request-type" -> requestType;
                case "response-type" -> responseType;
                case "urgency-ind" -> urgencyInd;
                case "time-of-request" -> timeOfRequest;
                case "selected-group-change-outcome" -> selectedGroupChangeOutcome;
                case "affiliation-required" -> affiliationRequired;
                case "remotely-initiated-call-outcome" -> remotelyInitiatedCallOutcome;
                case "notify-remote-user" -> notifyRemoteUser;
                case "functional-alias-URI" -> functionalAliasUri;
                case "emergency-alert-area-ind" -> emergencyAlertAreaInd;
                case "group-geo-area-ind" -> groupGeoAreaInd;
                case "call-to-functional-alias-ind" -> callToFunctionalAliasInd;
                case "call-transfer-ind" -> callTransferInd;
                case "transfer-call-outcome" -> transferCallOutcome;
                case "called-functional-alias-URI" -> calledFunctionalAliasUri;
                default -> throw new IllegalStateException(parameter + " has no field");
            };
        }

        Params extensions() {
            if (anyExt == null) {
                anyExt = new Params();
            }
            return anyExt;
        }
    }

    /** A value, bare or wrapped. */
    static final class Content {
        @XmlAttribute
        @Nullable
        String type;

        @XmlElement
        @Nullable
        String mcpttURI;

        @XmlElement
        @Nullable
        String mcpttString;

        @XmlElement
        @Nullable
        String mcpttBoolean;

        @XmlMixed
        final List<String> bare = new ArrayList<>();

        static Content of(Parameter.Form form, String text) {
            Content content = new Content();
            content.type = form == Parameter.Form.BARE ? null : "Normal";
            switch (form) {
                case BARE -> content.bare.add(text);
                case URI -> content.mcpttURI = text;
                case STRING -> content.mcpttString = text;
                case BOOLEAN -> content.mcpttBoolean = text;
            }
            return content;
        }

        String text() {
            RefusedException.require(!"Encrypted".equalsIgnoreCase(type), WarningCode.CANNOT_DECRYPT);
            return Stream.of(mcpttURI, mcpttString, mcpttBoolean)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseGet(() -> String.join("", bare))
                    .strip();
        }
    }

    private static Map<String, QName> spellings() {
        Map<String, QName> spellings = new HashMap<>();
        Stream.concat(
                        Parameter.all().stream().map(parameter -> parameter.element),
                        Stream.of("mcptt-Params", "mcpttURI", "mcpttString", "mcpttBoolean", "anyExt"))
                .forEach(element -> spellings.put(element.toLowerCase(Locale.ROOT), name(element)));
        // The names of early releases.
        spellings.put("mcptt-calling-user-identity", name(Parameter.CALLING_USER_ID.element));
        spellings.put("mcptt-group-id", name(Parameter.CALLING_GROUP_ID.element));
        return spellings;
    }

    private static QName name(String element) {
        return new QName(NAMESPACE, element);
    }

    static McpttInfo read(byte[] document) {
        Params params = CODEC.read(document).params;
        Map<Parameter<?>, List<?>> values = new HashMap<>();
        for (Parameter<?> parameter : Parameter.all()) {
            List<?> found = Stream.concat(params.slot(parameter).stream(), params.extensions().slot(parameter).stream())
                    .map(Content::text)
                    .filter(text -> !text.isEmpty())
                    .map(text -> parse(parameter, text))
                    .toList();
            if (!found.isEmpty()) {
                values.put(parameter, found);
            }
        }
        return new McpttInfo(values);
    }

    private static Object parse(Parameter<?> parameter, String text) {
        try {
            return parameter.parser.apply(text);
        } catch (MalformedException e) {
            throw new MalformedException(parameter + ": " + e.getMessage());
        }
    }

    static byte[] write(McpttInfo info) {
        McpttInfoXml xml = new McpttInfoXml();
        for (Parameter<?> parameter : Parameter.all()) {
            for (Object value : info.all(parameter)) {
                Params parent = parameter.isExtension() ? xml.params.extensions() : xml.params;
                parent.slot(parameter).add(Content.of(parameter.form, value.toString()));
            }
        }
        return CODEC.write(xml);
    }
}
