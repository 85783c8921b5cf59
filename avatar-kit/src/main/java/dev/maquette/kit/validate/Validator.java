package dev.maquette.kit.validate;

import dev.maquette.kit.model.Finding;
import dev.maquette.kit.model.Finding.Severity;
import dev.maquette.kit.model.ModelException;
import dev.maquette.kit.read.LoadedModel;
import dev.maquette.kit.read.ModelReader;
import dev.maquette.kit.read.ModelSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a model and says what is wrong with it. Bad input is never an exception: it is in the report. */
public final class Validator {
    private Validator() {}

    /** The report on a local file. */
    public static ValidationReport validate(Path file) {
        return check(file).report();
    }

    /** Checks a local file, whose relative URIs are resolved inside its own folder. */
    public static Validation check(Path file) {
        return check(() -> ModelSource.open(file), refusal -> codeForName(file, refusal));
    }

    /** Checks a stranger's file. Nothing outside it is opened. */
    public static Validation checkUpload(Path file) {
        return check(() -> ModelSource.openUpload(file), ModelException::code);
    }

    /** Checks a stranger's bytes. Nothing outside them is opened. */
    public static Validation checkUpload(byte[] bytes) {
        return check(() -> ModelSource.openUpload(bytes), ModelException::code);
    }

    private static Validation check(ModelSource source) {
        LoadedModel model = null;
        ModelException refusal = null;
        try {
            model = ModelReader.read(source);
        } catch (ModelException e) {
            refusal = e;
        }
        Findings findings = new Findings();
        if (source.container() != ModelSource.Container.FBX && !isPastLimit(refusal)) {
            try {
                GltfCheck.run(source, findings);
            } catch (ModelException e) {
                model = null;
                refusal = e;
            } catch (RuntimeException e) {
                // A fault in a rule must not cost the owner a model that could be read.
                findings.add(Code.VALIDATION_INCOMPLETE, e.getClass().getSimpleName());
            }
        }
        if (model != null) {
            RepairNotes.add(model.findings(), findings);
            RigAdvice.give(model, findings);
        }
        if (refusal != null && (isPastLimit(refusal) || findings.total(Severity.ERROR) == 0)) {
            findings.add(asFinding(refusal.code(), refusal));
        }
        return new Validation(findings.report(refusal), Optional.ofNullable(model));
    }

    private static Validation check(Supplier<ModelSource> opener, Function<ModelException, String> codeOfRefusal) {
        ModelSource source;
        try {
            source = opener.get();
        } catch (ModelException e) {
            Findings findings = new Findings();
            findings.add(asFinding(codeOfRefusal.apply(e), e));
            return new Validation(findings.report(e), Optional.empty());
        }
        return check(source);
    }

    private static boolean isPastLimit(@Nullable ModelException refusal) {
        return refusal != null && refusal.code().equals(ModelException.LIMIT_EXCEEDED);
    }

    /** Where the content shows no format, the name says which one it fails to be, as for the Khronos validator. */
    private static String codeForName(Path file, ModelException refusal) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (!refusal.code().equals(ModelException.UNSUPPORTED_FORMAT) || !name.matches("(?s).*\\.(glb|vrma?|gltf)")) {
            return refusal.code();
        }
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = new String(in.readNBytes(12), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return refusal.code();
        }
        if (name.endsWith(".gltf")) {
            return (start.strip().startsWith("[") ? Code.TYPE_MISMATCH : Code.INVALID_JSON).name();
        }
        return (start.length() < 12 ? Code.GLB_UNEXPECTED_END_OF_HEADER : Code.GLB_INVALID_MAGIC).name();
    }

    /** A refusal names the cause and then, in its last sentence, the remedy. */
    private static Finding asFinding(String code, ModelException refusal) {
        String text = refusal.getMessage();
        int remedy = text.lastIndexOf(". ") + 1;
        return remedy == 0
                ? new Finding(code, Severity.ERROR, "", text, "Export the model again as GLB or VRM.")
                : new Finding(code, Severity.ERROR, "", text.substring(0, remedy), text.substring(remedy + 1));
    }
}
