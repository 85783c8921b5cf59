package dev.maquette.api.files;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Documents the answer of a route that sends a {@link FileAnswer}. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
public @interface GivesFile {
    String GLB = "model/gltf-binary";
    String PNG = "image/png";

    /** Gives the media types that the file may have. */
    String[] as();

    /** Gives the sentence that says what it holds. */
    String holding();
}
