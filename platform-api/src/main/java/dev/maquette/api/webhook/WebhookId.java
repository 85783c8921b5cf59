package dev.maquette.api.webhook;

import io.swagger.v3.oas.annotations.Parameter;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Documents the path's {@code id} as a webhook's. */
@Target(ElementType.PARAMETER)
@Retention(RetentionPolicy.RUNTIME)
@Parameter(description = "The webhook's id.", example = "hook_Zk3v9QxT1bLw")
@interface WebhookId {}
