package org.mcptt.sip.host;

import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.core.SipService;

/** The container-wide settings of {@link SipService}. The engine keeps them in a static, so they hold no state. */
final class HostService {
    static final SipService INSTANCE = PartialProxy.of(SipService.class, new HostService());

    private HostService() {}

    public String getMobicentsSipServletMessageFactoryClassName() {
        return HostMessageFactory.class.getName();
    }

    public int getDispatcherThreadPoolSize() {
        return 1;
    }

    public int getTagHashMaxLength() {
        return 0;
    }

    public int getCallIdMaxLength() {
        return 0;
    }

    public int getDnsTimeout() {
        return 0;
    }

    /** Glare is seen to before the engine gets the request. */
    public boolean isDialogPendingRequestChecking() {
        return false;
    }

    public boolean isHttpFollowsSip() {
        return false;
    }

    public boolean isMd5ContactUserPart() {
        return false;
    }

    public @Nullable String getDnsResolverClass() {
        return null;
    }

    public @Nullable Object getOutboundProxy() {
        return null;
    }

    /** Asked only to learn of a load balancer's address, and there is none. */
    public @Nullable SipConnector findSipConnector(String transport) {
        return null;
    }
}
