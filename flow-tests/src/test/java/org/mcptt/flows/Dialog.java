package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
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
import org.mcptt.protocol.sip.SipHeaders;

/** A radio's end of a call: what the server has sent it, and what it can send back. */
final class Dialog implements Leg {
    final List<McpttInfo> infos = new ArrayList<>();
    Leg server;
    Invitation invitation;
    String nextHop;
    Acceptance acceptance;
    Refusal refusal;
    int rings;
    boolean released;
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
        server.accept(new Acceptance(FakeMedia.sdp(codec), null, null, McpttInfo.EMPTY, List.of()));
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
        List<Update.Reply> replies = new ArrayList<>();
        server.update(new Update(FakeMedia.sdp(codec), info, SipHeaders.EMPTY), replies::add);
        assertThat(replies).hasSize(1);
        return replies.get(0);
    }

    @Override
    public void ring(Progress progress) {
        rings++;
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
        throw new AssertionError("the server has no reason to change a session");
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
}
