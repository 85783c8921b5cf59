package dev.maquette.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.starter.Starter;
import dev.maquette.kit.testing.Corpus;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.write.GlbWriter;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.Task;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.joml.Vector3fc;
import org.jspecify.annotations.Nullable;

/** One engine and one scratch folder for all tests of whole renders. */
final class Studio {
    static final Engine ENGINE = new Engine();
    private static final Path FOLDER = Corpus.project()
            .resolve("render-engine/target/studio/" + ProcessHandle.current().pid());
    private static final AtomicInteger FILES = new AtomicInteger();
    private static @Nullable ModelFile starter;

    private Studio() {}

    static synchronized ModelFile starter() {
        if (starter == null) {
            starter = save(Starter.CORAL.bytes());
        }
        return starter;
    }

    static ModelFile save(Document document) {
        return save(GlbWriter.write(document));
    }

    static ModelFile save(byte[] bytes) {
        try {
            return ModelFile.of(Files.write(newPath(), bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static ModelFile file(Path path) {
        return new ModelFile(path, path.toString());
    }

    /** The parameters of a query string, 96 pixels square unless it says otherwise. */
    static RenderParameters parameters(String query) {
        Map<String, String> values = new HashMap<>(query.contains("width") ? Map.of() : Map.of("size", "96"));
        Stream.of(query.split("&", -1))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> values.put(pair[0], pair[1]));
        return RenderParameters.parse(values);
    }

    static Task.Render task(ModelFile model, String query) {
        return task(model, query, Map.of());
    }

    static Task.Render task(ModelFile model, String query, Map<String, ModelFile> accessories) {
        return new Task.Render("test", model, null, accessories, parameters(query), newPath());
    }

    static Photo shoot(ModelFile model, String query) {
        return shoot(task(model, query));
    }

    static Photo shoot(Task.Render task) {
        Reply.Outcome outcome = ENGINE.run(task);
        assertThat(outcome).isInstanceOf(Reply.Rendered.class);
        return Photo.read(task.output(), ((Reply.Rendered) outcome).warnings());
    }

    /** Hangs a box of a linear colour on a node, or on the scene. */
    static Node box(
            Document document, @Nullable Node parent, String name, Vector3fc center, Vector3fc size, Vector3fc color) {
        float[] corners = new float[24];
        for (int i = 0; i < 24; i++) {
            corners[i] = (((i / 3) >> (i % 3) & 1) - 0.5f) * size.get(i % 3);
        }
        Primitive primitive = new Primitive();
        primitive.attributes.put("POSITION", Accessor.ofFloats(Accessor.Type.VEC3, corners));
        primitive.indices = Accessor.ofIndices(
                0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7,
                5);
        primitive.material = Documents.material(document, color.x(), color.y(), color.z());
        Node node = Documents.node(document, parent, name, center.x(), center.y(), center.z());
        Documents.mesh(document, node, primitive);
        return node;
    }

    static Path newPath() {
        try {
            Path path = Files.createDirectories(FOLDER).resolve("file-" + FILES.incrementAndGet());
            Files.deleteIfExists(path);
            return path;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
