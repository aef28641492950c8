package org.mcptt.sip.host;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.sip.SipServlet;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.annotation.ConcurrencyControlMode;
import org.mobicents.servlet.sip.core.MobicentsSipServlet;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.SipContext;
import org.mobicents.servlet.sip.core.SipListeners;
import org.mobicents.servlet.sip.core.SipManager;
import org.mobicents.servlet.sip.core.session.SipListenersHolder;
import org.mobicents.servlet.sip.core.session.SipSessionsUtilImpl;
import org.mobicents.servlet.sip.core.session.SipStandardManagerDelegate;
import org.mobicents.servlet.sip.message.SipFactoryFacade;
import org.mobicents.servlet.sip.message.SipFactoryImpl;

/**
 * The one deployed application, as {@link SipContext} describes it. It has no locks, because lanes keep each session on
 * one thread, and no session expiry, because {@link HostedSession} invalidates every session itself.
 */
final class HostApplication {
    static final String NAME = "mcptt";
    static final String MAIN_SERVLET = "main";

    private final SipApplicationDispatcher dispatcher;
    private final MobicentsSipServlet servlet;
    private final SipStandardManagerDelegate sessions = new SipStandardManagerDelegate();
    private final SipManager manager = PartialProxy.of(SipManager.class, sessions);
    private final ServletContext servletContext = PartialProxy.of(ServletContext.class, new Attributes());
    private final SipContext context = PartialProxy.of(SipContext.class, this);
    private final SipSessionsUtilImpl sessionsUtil = new SipSessionsUtilImpl(context);
    private final SipListeners listeners = new SipListenersHolder(context) {
        @Override
        public boolean loadListeners(String[] names, ClassLoader loader) {
            return true;
        }
    };

    HostApplication(SipApplicationDispatcher dispatcher, SipServlet main) {
        this.dispatcher = dispatcher;
        servlet = new Deployed(main);
        sessions.setContainer(context);
        sessions.setSipFactoryImpl((SipFactoryImpl) dispatcher.getSipFactory());
    }

    SipContext context() {
        return context;
    }

    public SipManager getSipManager() {
        return manager;
    }

    public String getApplicationName() {
        return NAME;
    }

    public String getApplicationNameHashed() {
        return dispatcher.getHashFromApplicationName(NAME);
    }

    public SipApplicationDispatcher getSipApplicationDispatcher() {
        return dispatcher;
    }

    public ServletContext getServletContext() {
        return servletContext;
    }

    public SipSessionsUtilImpl getSipSessionsUtil() {
        return sessionsUtil;
    }

    public SipFactoryFacade getSipFactoryFacade() {
        return new SipFactoryFacade((SipFactoryImpl) dispatcher.getSipFactory(), context);
    }

    public SipListeners getListeners() {
        return listeners;
    }

    public boolean isMainServlet() {
        return true;
    }

    public String getServletHandler() {
        return MAIN_SERVLET;
    }

    public MobicentsSipServlet findSipServletByName(String name) {
        return servlet;
    }

    public Map<String, MobicentsSipServlet> getChildrenMap() {
        return Map.of(MAIN_SERVLET, servlet);
    }

    public @Nullable Object getSipRubyController() {
        return null;
    }

    public @Nullable Object getSipApplicationKeyMethod() {
        return null;
    }

    public ClassLoader getSipContextClassLoader() {
        return HostApplication.class.getClassLoader();
    }

    public boolean isPackageProtectionEnabled() {
        return false;
    }

    public int getSipApplicationSessionTimeout() {
        return 0;
    }

    public ConcurrencyControlMode getConcurrencyControlMode() {
        return ConcurrencyControlMode.None;
    }

    public boolean hasDistributableManager() {
        return false;
    }

    public boolean notifySipContextListeners(Object event) {
        return true;
    }

    /** Who may send is decided before the engine sees a request. */
    public boolean authorize(Object request) {
        return true;
    }

    public void enterSipContext() {}

    public void exitSipContext(ClassLoader previous) {}

    public void enterSipApp(Object applicationSession, Object session, boolean checkThread, boolean managed) {}

    public void exitSipApp(Object applicationSession, Object session) {}

    public boolean enterSipAppHa(boolean startBatch) {
        return false;
    }

    public void exitSipAppHa(Object request, Object response, boolean batchStarted) {}

    private record Deployed(SipServlet servlet) implements MobicentsSipServlet {
        @Override
        public String getName() {
            return MAIN_SERVLET;
        }

        @Override
        public int getLoadOnStartup() {
            return 0;
        }

        @Override
        public Servlet allocate() {
            return servlet;
        }

        @Override
        public void deallocate(Servlet used) {}

        @Override
        public boolean isUnavailable() {
            return false;
        }
    }

    /** All that the engine wants of a {@link ServletContext}. */
    static final class Attributes {
        private final Map<String, Object> values = new ConcurrentHashMap<>();

        public @Nullable Object getAttribute(String name) {
            return values.get(name);
        }

        public void setAttribute(String name, Object value) {
            values.put(name, value);
        }

        public @Nullable String getInitParameter(String name) {
            return null;
        }
    }
}
