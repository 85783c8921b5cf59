package dev.maquette.api.openapi;

import dev.maquette.domain.access.Scope;
import dev.maquette.domain.request.ErrorCode;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Documents who may call a route. The use case enforces it, and the access matrix checks that the two agree. */
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
public @interface Access {
    /** Gives the scopes that a key needs. */
    Scope[] value() default {};

    /** Gives a scope that does as well as those. */
    Scope[] or() default {};

    /** Tells whether strangers may call it too, at least for public things. */
    boolean anonymous() default false;

    /** Tells whether it takes only a session cookie. */
    boolean cookieOnly() default false;

    /** Gives the codes that it answers with beyond those of every route. */
    ErrorCode[] refusals() default {};
}
