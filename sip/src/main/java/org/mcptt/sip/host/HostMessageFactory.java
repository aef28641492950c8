package org.mcptt.sip.host;

import java.util.Map;
import java.util.Objects;
import javax.servlet.AsyncContext;
import javax.servlet.DispatcherType;
import javax.servlet.ServletContext;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.sip.Dialog;
import javax.sip.Transaction;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.MobicentsSipFactory;
import org.mobicents.servlet.sip.core.MobicentsSipServletMessageFactory;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipServletResponseImpl;

/** Completes the engine's message classes, which leave the additions of Servlet 3 to the container. */
public final class HostMessageFactory implements MobicentsSipServletMessageFactory {
    private @Nullable SipFactoryImpl factory;

    @Override
    public SipFactoryImpl getMobicentsSipFactory() {
        return Objects.requireNonNull(factory);
    }

    @Override
    public void setMobicentsSipFactory(MobicentsSipFactory sipFactory) {
        factory = (SipFactoryImpl) sipFactory;
    }

    @Override
    public SipServletRequestImpl createSipServletRequest(
            Request request, MobicentsSipSession session, Transaction transaction, Dialog dialog, boolean makesDialog) {
        return new SipServletRequestImpl(request, getMobicentsSipFactory(), session, transaction, dialog, makesDialog) {
            @Override
            public long getContentLengthLong() {
                return getContentLength();
            }

            @Override
            public Map<String, String[]> getParameterMap() {
                return Map.of();
            }

            @Override
            public ServletContext getServletContext() {
                return getSipSession().getServletContext();
            }

            @Override
            public DispatcherType getDispatcherType() {
                return DispatcherType.REQUEST;
            }

            @Override
            public boolean isAsyncSupported() {
                return false;
            }

            @Override
            public boolean isAsyncStarted() {
                return false;
            }

            @Override
            public AsyncContext startAsync() {
                return getAsyncContext();
            }

            @Override
            public AsyncContext startAsync(ServletRequest in, ServletResponse out) {
                return getAsyncContext();
            }

            @Override
            public AsyncContext getAsyncContext() {
                throw new IllegalStateException("SIP servlets have no asynchronous mode");
            }
        };
    }

    @Override
    public SipServletResponseImpl createSipServletResponse(
            Response response,
            Transaction transaction,
            MobicentsSipSession session,
            Dialog dialog,
            boolean received,
            boolean retransmission) {
        return new SipServletResponseImpl(
                response, getMobicentsSipFactory(), transaction, session, dialog, received, retransmission) {
            @Override
            public void setContentLengthLong(long length) {
                setContentLength(Math.toIntExact(length));
            }
        };
    }
}
