package dev.maquette.api.idempotency;

import dev.maquette.api.security.CallerAuthentication;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.idempotency.IdempotentRequests;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.request.Versioned;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.util.ContentCachingResponseWrapper;
import org.springframework.web.util.WebUtils;
import tools.jackson.databind.json.JsonMapper;

/**
 * Replays the answer that a key got before. As a filter it holds the answer back until it is stored; as the last
 * interceptor it claims the key, once the request has passed its budget and the checks on its input.
 */
@Component
class Idempotency extends OncePerRequestFilter implements HandlerInterceptor, WebMvcConfigurer {
    private static final String HEADER = "Idempotency-Key";
    private static final String CLAIM = Idempotency.class.getName();

    private final IdempotentRequests requests;
    private final JsonMapper json;

    Idempotency(IdempotentRequests requests, JsonMapper json) {
        this.requests = requests;
        this.json = json;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this).order(Ordered.LOWEST_PRECEDENCE);
    }

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return request.getHeader(HEADER) == null
                || !request.getMethod().equals("POST")
                || !request.getServletPath().startsWith("/api/");
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Switch answer = new Switch(response);
        chain.doFilter(request, answer);
        if (answer.getResponse() instanceof ContentCachingResponseWrapper held) {
            held.copyBodyToResponse();
        }
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
            throws IOException, ServletException {
        if (shouldNotFilter(request) || !(handler instanceof HandlerMethod route && creates(route))) {
            return true;
        }
        Wait wait = takesWait(route) ? Wait.parse(request.getParameter("wait")) : Wait.NONE;
        return switch (requests.claim(
                CallerAuthentication.current(), request.getHeader(HEADER), RequestDigest.of(request))) {
            case IdempotentRequests.First first -> {
                request.setAttribute(CLAIM, first);
                Switch answer = Objects.requireNonNull(WebUtils.getNativeResponse(response, Switch.class));
                answer.setResponse(new ContentCachingResponseWrapper((HttpServletResponse) answer.getResponse()));
                yield true;
            }
            case IdempotentRequests.Repeat repeat -> {
                KeptAnswer.replay(repeat.answer(), response);
                yield false;
            }
            case IdempotentRequests.Unanswered lost -> {
                KeptAnswer.replay(recover(lost, route, wait), response);
                yield false;
            }
        };
    }

    /** Makes the answer that was lost from the resource, and keeps it. */
    private byte[] recover(IdempotentRequests.Unanswered lost, HandlerMethod route, Wait wait) {
        try {
            Object body = read(route, CallerAuthentication.current(), lost.createdId(), wait)
                    .orElseThrow(() -> new Refusal(
                            ErrorCode.CONFLICT,
                            "The first request with this Idempotency-Key made or changed " + lost.createdId()
                                    + ", but its answer is lost. Read that resource; if its secret was in the"
                                    + " answer, delete it and use a new key."));
            byte[] answer = new KeptAnswer(
                            Objects.requireNonNull(route.getMethodAnnotation(ResponseStatus.class))
                                    .code()
                                    .value(),
                            body instanceof Versioned resource
                                    ? Map.of(HttpHeaders.ETAG, Versioned.etag(resource.revision()))
                                    : Map.of(),
                            json.writeValueAsBytes(body))
                    .stored();
            requests.finish(lost.holder(), true, answer);
            return answer;
        } catch (RuntimeException e) {
            requests.abandon(lost.holder());
            throw e;
        }
    }

    /** Gives nothing when the route cannot answer from the resource, or the caller can no longer read it. */
    private static Optional<Object> read(HandlerMethod route, Caller caller, String id, Wait wait) {
        try {
            return route.getBean() instanceof RecoversAnswers controller
                    ? Optional.of(controller.recover(caller, id, wait))
                    : Optional.empty();
        } catch (Refusal refusal) {
            if (refusal.isPassing()) {
                throw refusal;
            }
            return Optional.empty();
        }
    }

    @Override
    public void afterCompletion(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable Exception failure) {
        if (request.getAttribute(CLAIM) instanceof IdempotentRequests.First first) {
            ContentCachingResponseWrapper held =
                    Objects.requireNonNull(WebUtils.getNativeResponse(response, ContentCachingResponseWrapper.class));
            if (failure != null || held.getStatus() >= 500) {
                requests.abandon(first);
            } else {
                requests.finish(
                        first, held.getStatus() < 400, KeptAnswer.of(held).stored());
            }
        }
    }

    private static boolean creates(HandlerMethod route) {
        ResponseStatus status = route.getMethodAnnotation(ResponseStatus.class);
        return status != null && (status.code() == HttpStatus.CREATED || status.code() == HttpStatus.ACCEPTED);
    }

    private static boolean takesWait(HandlerMethod route) {
        return List.of(route.getMethod().getParameterTypes()).contains(Wait.class);
    }

    /** Passes an answer straight on until a key is claimed, as some clients send one with every POST, streams too. */
    private static final class Switch extends HttpServletResponseWrapper {
        Switch(HttpServletResponse response) {
            super(response);
        }
    }
}
