package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;

/** A radio's end of a call: what the server has sent it, and what it can send back. */
final class Dialog implements Leg {
    /** A re-INVITE or UPDATE of the server's, which waits for its reply. */
    record Change(Update update, Consumer<Update.Reply> reply) {}

    final Deque<Change> changes = new ArrayDeque<>();
    final List<McpttInfo> infos = new ArrayList<>();
    Leg server;
    Invitation invitation;
    String nextHop;
    Acceptance acceptance;
    Refusal refusal;
    int rings;
    Progress progress;
    boolean released;
    ReleaseReason reason;
    boolean over;

    String outcome() {
        if (refusal != null) {
            return Exchange.outcome(refusal.status(), refusal.warnings());
        }
        return acceptance == null ? "pending" : Exchange.outcome(200, acceptance.warnings());
    }

    Identity session() {
        return invitation == null ? acceptance.focus() : invitation.focus();
    }

    void answer() {
        answer("AMR-WB");
    }

    void answer(String codec) {
        answer(FakeMedia.sdp(codec));
    }

    void answer(SessionDescription answer) {
        server.accept(new Acceptance(answer, null, null, McpttInfo.EMPTY, List.of()));
    }

    void decline(Refusal why) {
        over = true;
        server.reject(why);
    }

    void hangUp() {
        over = true;
        server.release();
    }

    Update.Reply reinvite(String codec, McpttInfo info) {
        return reinvite(new Update(FakeMedia.sdp(codec), info, SipHeaders.EMPTY));
    }

    Update.Reply reinvite(Update update) {
        List<Update.Reply> replies = new ArrayList<>();
        server.update(update, replies::add);
        assertThat(replies).hasSize(1);
        return replies.get(0);
    }

    /** Replies to the one change that the server has under way, and returns it. */
    Update replyToChange(int status) {
        assertThat(changes).as("requests under way").hasSize(1);
        Change change = changes.remove();
        change.reply()
                .accept(status == 200 ? new Update.Accepted(null, List.of()) : new Update.Rejected(Refusal.of(status)));
        return change.update();
    }

    @Override
    public void ring(Progress progress) {
        rings++;
        this.progress = progress;
    }

    @Override
    public void accept(Acceptance given) {
        assertThat(outcome()).isEqualTo("pending");
        acceptance = given;
    }

    @Override
    public void reject(Refusal given) {
        assertThat(outcome()).isEqualTo("pending");
        refusal = given;
        over = true;
    }

    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        changes.add(new Change(update, reply));
    }

    @Override
    public void inform(McpttInfo info) {
        infos.add(info);
    }

    @Override
    public void release() {
        released = true;
        over = true;
    }

    @Override
    public void release(ReleaseReason given) {
        reason = given;
        release();
    }
}
