package dev.maquette.api.error;

import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import jakarta.servlet.http.HttpServletRequest;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.HttpRequestMethodNotSupportedException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;

/** Says what an exception means to the caller. */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    private Failures() {}

    /** Gives the answer to a failure, and logs one that is not the caller's fault. */
    public static Refusal explain(Throwable failure, HttpServletRequest request) {
        return explain(failure, request.getMethod() + " " + request.getRequestURI());
    }

    /** As the other, for {@code work} that is no request. */
    public static Refusal explain(Throwable failure, String work) {
        List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .toList();
        return causes.stream()
                .filter(Refusal.class::isInstance)
                .map(Refusal.class::cast)
                .findFirst()
                .or(() -> Outages.of(failure).map(outage -> {
                    LOG.warn(
                            "A request could not be served: {}",
                            causes.getLast().toString());
                    return outage;
                }))
                .or(() -> causes.stream()
                        .map(Failures::known)
                        .filter(Objects::nonNull)
                        .findFirst())
                .orElseGet(() -> {
                    String incident = Ids.next("err");
                    LOG.error("{} failed ({})", work, incident, failure);
                    return new Refusal(
                            ErrorCode.INTERNAL_ERROR,
                            "The server failed. Its operator finds the cause in the log under " + incident + ".");
                });
    }

    private static @Nullable Refusal known(Throwable failure) {
        return switch (failure) {
            case ChainFailure e -> {
                LOG.warn("{}", e.getMessage());
                yield e.refusal();
            }
            case HttpMessageNotReadableException e -> JsonFaults.explain(e);
            case dev.maquette.protocol.InvalidParameterException e ->
                new Refusal(
                        ErrorCode.INVALID_INPUT,
                        String.valueOf(e.getMessage()),
                        e.problems().stream()
                                .map(problem -> new Refusal.Detail(problem.path(), problem.message()))
                                .toList());
            case MethodArgumentTypeMismatchException e ->
                Refusal.invalid(e.getName(), JsonFaults.expected(e.getRequiredType()));
            case MissingServletRequestParameterException e -> Refusal.invalid(e.getParameterName(), "is required");
            case MissingServletRequestPartException e ->
                Refusal.invalid(
                        e.getRequestPartName(), "is required, as in curl -F " + e.getRequestPartName() + "=@model.glb");
            case MaxUploadSizeExceededException e -> ofStatus(413);
            case MultipartException e -> malformedParts();
            case InvalidParameterException e ->
                e.getErrorCode() == 413
                        ? ofStatus(413)
                        : new Refusal(
                                ErrorCode.INVALID_INPUT,
                                "The query or form is malformed. Percent-encode its values as UTF-8.");
            case HttpRequestMethodNotSupportedException e ->
                new Refusal(
                        ErrorCode.METHOD_NOT_ALLOWED,
                        "This route takes only " + e.getHeaders().getAllow() + ".");
            case HttpMediaTypeNotSupportedException e -> ofStatus(415);
            case InvalidMediaTypeException e -> ofStatus(415);
            case ErrorResponse e ->
                e.getStatusCode().is4xxClientError()
                        ? ofStatus(e.getStatusCode().value())
                        : null;
            case TypeMismatchException e -> ofStatus(400);
            case RequestRejectedException e -> ofStatus(400);
            case SQLException e
            when String.valueOf(e.getSQLState()).matches("22021|22P05") ->
                new Refusal(ErrorCode.INVALID_INPUT, "Text must not hold the NUL character.");
            default -> null;
        };
    }

    public static Refusal malformedParts() {
        return new Refusal(
                ErrorCode.INVALID_INPUT,
                "The multipart body is malformed or cut short. Let your client set Content-Type, with its boundary.");
    }

    /** Gives the answer to a failure of which only the status is known. */
    public static Refusal ofStatus(int status) {
        return switch (status) {
            case 401 -> new Refusal(ErrorCode.UNAUTHORIZED, "This needs a credential. See /docs.");
            case 403 ->
                new Refusal(ErrorCode.FORBIDDEN, "This request is not allowed. Check its origin and its credential.");
            case 404 -> new Refusal(ErrorCode.NOT_FOUND, "No such route. /docs lists them all.");
            case 405 -> new Refusal(ErrorCode.METHOD_NOT_ALLOWED, "This method is not allowed here. See /docs.");
            case 413 ->
                new Refusal(ErrorCode.PAYLOAD_TOO_LARGE, "The request has too many parts, or one that is too large.");
            case 415 ->
                new Refusal(
                        ErrorCode.UNSUPPORTED_MEDIA_TYPE,
                        "Send JSON with \"Content-Type: application/json\" (curl --json), or a file as"
                                + " multipart/form-data (curl -F) where the route takes one.");
            case 429 ->
                Refusal.retryLater(ErrorCode.RATE_LIMITED, "Too many requests. Try again.", Duration.ofSeconds(2));
            case 500 ->
                new Refusal(ErrorCode.INTERNAL_ERROR, "The server failed. Its operator finds the cause in the log.");
            case 502, 503, 504 ->
                Refusal.retryLater(
                        ErrorCode.UNAVAILABLE, "The server cannot do this just now. Try again.", Duration.ofSeconds(2));
            default ->
                new Refusal(
                        ErrorCode.INVALID_INPUT,
                        "The request is malformed. Check its method, the size of its headers, and its path for"
                                + " doubled slashes and characters that must be percent-encoded.");
        };
    }
}
