package org.mcptt.protocol;

import java.util.List;
import org.mcptt.protocol.sip.SipHeaders;

/** MCPTT warnings (TS 24.379 4.4.2), each with the SIP status that it is sent with. */
public enum WarningCode {
    FUNCTION_NOT_ALLOWED(100, 403, "function not allowed due to"),
    SERVICE_AUTHORISATION_FAILED(101, 403, "service authorisation failed"),
    TOO_MANY_AFFILIATIONS(102, 486, "too many simultaneous affiliations"),
    TOO_MANY_GROUP_CALLS(103, 486, "maximum simultaneous MCPTT group calls reached"),
    ISFOCUS_NOT_ASSIGNED(104, 403, "isfocus not assigned"),
    NO_SUBSCRIPTION_IN_BROADCAST(105, 480, "subscription not allowed in a broadcast group call"),
    MAY_NOT_JOIN_CHAT(106, 403, "user not authorised to join chat group"),
    NO_PRIVATE_CALLS(107, 403, "user not authorised to make private calls"),
    NO_CHAT_CALLS(108, 403, "user not authorised to make chat group calls"),
    NO_PREARRANGED_CALLS(109, 403, "user not authorised to make prearranged group calls"),
    DECLINED(110, 480, "user declined the call invitation"),
    PROCEEDED_WITHOUT_REQUIRED(111, 200, "group call proceeded without all required group members"),
    ABANDONED_WITHOUT_REQUIRED(
            112, 480, "group call abandoned due to required group members not part of the group session"),
    NO_GROUP_DOCUMENT(113, 404, "group document does not exist"),
    GROUP_DISABLED(115, 403, "group is disabled"),
    NOT_A_MEMBER(116, 403, "user is not part of the MCPTT group"),
    GROUP_IS_PREARRANGED(117, 404, "the group identity indicated in the request is a prearranged group"),
    GROUP_IS_CHAT(118, 404, "the group identity indicated in the request is a chat group"),
    MAY_NOT_INITIATE(119, 403, "user is not authorised to initiate the group call"),
    NOT_AFFILIATED(120, 403, "user is not affiliated to this group"),
    MAY_NOT_JOIN(121, 403, "user is not authorised to join the group call"),
    TOO_MANY_PARTICIPANTS(122, 486, "too many participants"),
    SESSION_EXISTS(123, 200, "MCPTT session already exists"),
    TOO_MANY_PRIVATE_CALLS(124, 486, "maximum number of private calls reached"),
    NO_AUTOMATIC_COMMENCEMENT(125, 403, "user not authorised to make private call with automatic commencement"),
    NO_MANUAL_COMMENCEMENT(126, 403, "user not authorised to make private call with manual commencement"),
    MAY_NOT_BE_CALLED(127, 403, "user not authorised to be called in private call"),
    ISFOCUS_ALREADY_ASSIGNED(128, 403, "isfocus already assigned"),
    NO_SUCH_CALL(137, 404, "the indicated group call does not exist"),
    NO_CONFERENCE_EVENTS(138, 403, "subscription of conference events not allowed"),
    CANNOT_DECRYPT(140, 403, "unable to decrypt XML content"),
    USER_UNKNOWN(141, 404, "user unknown to the participating function"),
    NO_CONTROLLING_FUNCTION(142, 404, "unable to determine the controlling function"),
    NO_FORCED_ANSWER(143, 403, "not authorised to force auto answer"),
    MAY_NOT_CALL_USER(144, 403, "user not authorised to call this particular user"),
    NO_CALLED_PARTY(145, 403, "unable to determine called party"),
    NO_SERVICE_SETTINGS(146, 480, "T-PF unable to determine the service settings for the called user"),
    INFO_PENDING(149, 200, "SIP INFO request pending"),
    INVALID_COMBINATION(150, 403, "invalid combinations of data received in MIME body"),
    NO_CALL_BACK(151, 403, "user not authorised to make a private call call-back request"),
    NO_CALL_BACK_CANCEL(152, 403, "user not authorised to make a private call call-back cancel request"),
    MAY_NOT_CALL_ANY(153, 403, "user not authorised to call any of the users requested in the first-to-answer call"),
    NO_AMBIENT_LISTENING(154, 403, "user not authorised to make ambient listening call"),
    NO_GROUP_SELECTION_CHANGE(155, 403, "user not authorised to change user's selected group"),
    NO_FIRST_TO_ANSWER(156, 403, "user not authorised to originate a first-to-answer call"),
    NO_REMOTE_GROUP_CALL(157, 403, "user not authorised to request a remotely initiated group call"),
    NO_REMOTE_PRIVATE_CALL(158, 403, "user not authorised to request a remotely initiated private call"),
    MAY_NOT_BE_CALLED_BY_USER(159, 403, "user not authorised to be called by this originating user"),
    REQUIRED_NOT_AFFILIATED(162, 480, "group call abandoned due to required group members not affiliated"),
    TOO_MANY_AUTHORISATIONS(164, 486, "maximum number of service authorizations reached"),
    PRECONFIGURED_GROUP(167, 403, "call is not allowed on the preconfigured group"),
    ALERT_ON_PRECONFIGURED_GROUP(168, 403, "alert is not allowed on the preconfigured group"),
    NO_TRANSFER(170, 403, "user not authorised to make a private call transfer request"),
    ALIAS_MAY_NOT_CALL(171, 403, "functional alias not allowed to call this particular functional alias"),
    ALIAS_MAY_NOT_BE_CALLED(172, 403, "functional alias not allowed to be called from this functional alias"),
    NO_ALIAS_CHANGE(201, 403, "user not authorized to change the functional alias status");

    private final int code;
    private final int status;
    private final String text;

    WarningCode(int code, int status, String text) {
        this.code = code;
        this.status = status;
        this.text = text;
    }

    public int code() {
        return code;
    }

    public int status() {
        return status;
    }

    public Warning warning() {
        return new Warning(code + " " + text);
    }

    public Refusal refusal() {
        return new Refusal(status, "", List.of(warning()), SipHeaders.EMPTY, null);
    }
}
