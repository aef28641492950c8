package org.mcptt.sip.host;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Implements one of the engine's wide host interfaces with only the methods that it calls when it runs a user agent.
 * They are matched by name and number of parameters; any other throws.
 */
final class PartialProxy implements InvocationHandler {
    private final Object target;
    private final Map<Method, Method> implementations = new ConcurrentHashMap<>();

    private PartialProxy(Object target) {
        this.target = target;
    }

    static <T> T of(Class<T> type, Object target) {
        return type.cast(
                Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, new PartialProxy(target)));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
        try {
            return implementations.computeIfAbsent(method, this::find).invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }

    private Method find(Method wanted) {
        Method found = Arrays.stream(target.getClass().getMethods())
                .filter(method -> method.getName().equals(wanted.getName())
                        && method.getParameterCount() == wanted.getParameterCount())
                .findFirst()
                .orElseThrow(() -> new UnsupportedOperationException("the host does not implement " + wanted));
        found.setAccessible(true);
        return found;
    }
}
