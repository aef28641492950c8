package org.mcptt.sip.host;

import java.io.Serializable;
import java.util.List;
import java.util.Properties;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.ar.SipApplicationRouter;
import javax.servlet.sip.ar.SipApplicationRouterInfo;
import javax.servlet.sip.ar.SipApplicationRoutingDirective;
import javax.servlet.sip.ar.SipApplicationRoutingRegion;
import javax.servlet.sip.ar.SipRouteModifier;
import javax.servlet.sip.ar.SipTargetedRequestInfo;
import javax.servlet.sip.ar.spi.SipApplicationRouterProvider;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;

/** The application router (JSR 289 15): what comes in goes to the one application, and what it sends goes out. */
public final class HostRouter extends SipApplicationRouterProvider implements SipApplicationRouter {
    @Override
    public SipApplicationRouter getSipApplicationRouter() {
        return this;
    }

    @Override
    public SipApplicationRouterInfo getNextApplication(
            SipServletRequest request,
            SipApplicationRoutingRegion region,
            SipApplicationRoutingDirective directive,
            SipTargetedRequestInfo target,
            Serializable state) {
        boolean incoming = ((SipServletRequestImpl) request).getTransaction() != null;
        return new SipApplicationRouterInfo(
                incoming ? HostApplication.NAME : null,
                SipApplicationRoutingRegion.NEUTRAL_REGION,
                null,
                null,
                SipRouteModifier.NO_ROUTE,
                null);
    }

    @Override
    public void init() {}

    @Override
    public void init(Properties properties) {}

    @Override
    public void applicationDeployed(List<String> names) {}

    @Override
    public void applicationUndeployed(List<String> names) {}

    @Override
    public void destroy() {}
}
