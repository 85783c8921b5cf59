package dev.maquette.domain.request;

/** The stable reasons for which a request fails, each with its HTTP status. */
public enum ErrorCode {
    INVALID_INPUT(400, "The input is malformed; `details` names each fault."),
    CHAIN_NOT_SUPPORTED(400, "The instance is not set up for this chain."),
    UNAUTHORIZED(401, "The credential is missing, wrong, revoked or expired."),
    FORBIDDEN(403, "The role, the scopes or the origin do not allow it."),
    EMBED_POLICY_DENIED(
            403, "The agent's or the widget's embed policy does not allow this origin, surface or use of the brain."),
    PLAN_LIMIT(403, "It would pass a cap on storage or on a count."),
    WORKSPACE_SUSPENDED(403, "The operator has suspended the workspace."),
    NOT_FOUND(404, "It does not exist, or belongs to another workspace."),
    AGENT_NOT_FOUND(404, "The agent does not exist, or is private to another workspace."),
    WIDGET_NOT_FOUND(404, "The widget does not exist, or is private to another workspace."),
    METHOD_NOT_ALLOWED(405, "The route does not take this method."),
    IDLE_TIMEOUT(408, "Nobody has said anything on the conversation socket for too long."),
    DURATION_LIMIT(408, "The conversation socket has been open for as long as one may be."),
    CONFLICT(409, "The present state does not allow it."),
    MAIL_NOT_CONFIGURED(409, "The instance has no mail server."),
    LLM_NOT_CONFIGURED(409, "Neither the instance nor the workspace has a language model for this."),
    TTS_NOT_CONFIGURED(409, "Neither the instance nor the workspace has such a voice."),
    TRANSCRIPTION_NOT_CONFIGURED(409, "Neither the instance nor the workspace has a service that transcribes speech."),
    LICENSE_RESTRICTED(409, "The model's licence forbids handing it out."),
    TRANSACTION_PENDING(409, "The transaction is in no block yet; wait for `Retry-After`."),
    PRECONDITION_FAILED(412, "The resource has changed since its `ETag` was read."),
    PAYLOAD_TOO_LARGE(413, "The body is too large."),
    UNSUPPORTED_MEDIA_TYPE(415, "The route does not take this `Content-Type`."),
    IDEMPOTENCY_KEY_REUSED(422, "The key was used for a different request."),
    RENDER_FAILED(422, "The model could not be drawn."),
    RATE_LIMITED(429, "Too many requests; wait for `Retry-After`."),
    QUOTA_EXCEEDED(429, "The month's allowance is spent."),
    TTS_LIMIT_EXCEEDED(429, "The hour's characters of speech are spent."),
    INTERNAL_ERROR(500, "The server failed."),
    NOT_IMPLEMENTED(501, "oEmbed has no answer in that format."),
    LLM_ERROR(502, "The language model's provider failed or refused."),
    TTS_ERROR(502, "The voice's provider failed or refused."),
    TRANSCRIPTION_ERROR(502, "The transcription's provider failed or refused."),
    ORCHESTRATION_ERROR(502, "The agent's orchestration server could not be reached, or gave no answer in time."),
    CHAIN_ERROR(502, "The chain's RPC provider failed or refused."),
    AGENT_FILE_ERROR(502, "An on-chain agent's registration file, picture or model could not be fetched or read."),
    IPFS_FAILED(503, "The instance has no IPFS service, or it failed."),
    UNAVAILABLE(503, "A store or a worker is not to be had just now; try again.");

    private final int status;
    private final String meaning;

    ErrorCode(int status, String meaning) {
        this.meaning = meaning;
        this.status = status;
    }

    public int status() {
        return status;
    }

    /** Gives the sentence, in Markdown, by which the API reference explains the code. */
    public String meaning() {
        return meaning;
    }
}
