package dev.maquette.api.http;

import dev.maquette.api.security.CallerAuthentication;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Charges each request to its caller's budget for the route's kind of traffic. */
public final class TrafficLimits implements HandlerInterceptor {
    private static final int ANONYMOUS_MANAGEMENT = 20;
    private static final int SEATLESS_MANAGEMENT = 100;
    private static final int STRANGER_TALK = 120;
    private static final int TALK_FOR_EACH_MANAGEMENT = 6;
    private static final int ANONYMOUS_MEDIA = 1200;
    private static final int MEDIA_FOR_EACH_MANAGEMENT = 60;
    private static final int STRANGER_LIVE = 600;
    private static final int LIVE_FOR_EACH_MANAGEMENT = 60;

    private final RateLimits limits;

    TrafficLimits(RateLimits limits) {
        this.limits = limits;
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (handler instanceof HandlerMethod route && request.getDispatcherType() == DispatcherType.REQUEST) {
            Caller caller = CallerAuthentication.current();
            Budget budget = budget(trafficOf(route), caller);
            response.setHeader("X-RateLimit-Limit", Long.toString(budget.capacity()));
            // What a refused request reports.
            response.setHeader("X-RateLimit-Remaining", "0");
            response.setHeader("X-RateLimit-Remaining", Long.toString(limits.spend(budget, caller.holder(), 1)));
        }
        return true;
    }

    private static Metered.Traffic trafficOf(HandlerMethod route) {
        return Optional.ofNullable(route.getMethodAnnotation(Metered.class))
                .or(() -> Optional.ofNullable(
                        AnnotatedElementUtils.findMergedAnnotation(route.getBeanType(), Metered.class)))
                .map(Metered::value)
                .orElse(Metered.Traffic.MANAGEMENT);
    }

    public static Budget budget(Metered.Traffic traffic, Caller caller) {
        long planned =
                caller.seat() == null ? SEATLESS_MANAGEMENT : caller.seat().requestsPerMinute();
        return switch (traffic) {
            case MANAGEMENT -> Budget.perMinute("requests", caller.isAnonymous() ? ANONYMOUS_MANAGEMENT : planned);
            case TALK ->
                Budget.perMinute(
                        "requests for chat, speech and tools",
                        caller.seat() == null ? STRANGER_TALK : planned * TALK_FOR_EACH_MANAGEMENT);
            case LIVE ->
                Budget.perMinute(
                        "requests and messages of live control",
                        caller.seat() == null
                                ? STRANGER_LIVE
                                : Math.max(planned, SEATLESS_MANAGEMENT) * LIVE_FOR_EACH_MANAGEMENT);
            case MEDIA ->
                Budget.perMinute(
                        "requests for pictures and models",
                        Math.max(ANONYMOUS_MEDIA, caller.isAnonymous() ? 0 : planned * MEDIA_FOR_EACH_MANAGEMENT));
        };
    }
}
