package dev.maquette.api.http;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Says which budget a route's requests draw on. A route under {@code /api} without it is management. */
@Target({ElementType.METHOD, ElementType.TYPE})
@Retention(RetentionPolicy.RUNTIME)
public @interface Metered {
    Traffic value();

    /** The kinds of traffic, each with a budget of its own. */
    enum Traffic {
        MANAGEMENT,
        /** Chat, speech, memory and MCP, of which one conversation makes many. */
        TALK,
        /** Pictures and models, of which one page loads many. */
        MEDIA,
        /** Live control, which may follow a face many times a second. */
        LIVE
    }
}
