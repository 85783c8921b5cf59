package dev.maquette.launcher.file;

import dev.maquette.protocol.Format;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.SpokenRender;
import dev.maquette.protocol.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Draws a model file. */
@Command(
        name = "render",
        description = "Draw a model to a picture, a sprite sheet, an animation or a video.",
        footer = {
            "",
            "Here --animation and an accessory's avatar_id also take the path of a file.",
            "",
            "  maquette render avatar.vrm -o face.png --framing head --expression happy",
            "  maquette render avatar.glb -o wave.gif --animation wave",
            "  maquette render avatar.vrm -o hello.mp4 --audio hello.wav"
        },
        modelTransformer = RenderCommand.Options.class)
public final class RenderCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE", description = "A GLB, glTF, VRM or FBX file, or a ZIP of a model and its files.")
    private Path file;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUT",
            description = "The file to write: .png, .jpg, .webp, .gif or .mp4.")
    private Path output;

    @Option(
            names = "--audio",
            paramLabel = "SOUND",
            description =
                    "Speech to lip-sync, in an MP4: a WAV file or, with ffmpeg, an MP3, M4A, Ogg or FLAC. The framing is then portrait by default.")
    private @Nullable Path audio;

    static final class Options implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            return TableOptions.addTo(command, RenderParameters.TABLE);
        }
    }

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(command);
        return terminal.attempt(() -> render(terminal));
    }

    private void render(Terminal terminal) {
        RenderParameters parameters = parameters();
        Map<String, ModelFile> accessories = new HashMap<>();
        parameters
                .appearance()
                .accessories()
                .forEach(item -> accessories.put(item.avatarId(), LocalEngine.input(Path.of(item.avatarId()))));
        ModelFile animation = parameters
                .animation()
                .filter(RenderCommand::namesFile)
                .map(Path::of)
                .map(LocalEngine::input)
                .orElse(null);
        Path sound = audio == null ? null : LocalEngine.input(audio).path();
        Task task =
                new Task.Render("render", LocalEngine.input(file), animation, accessories, parameters, sound, output);
        if (sound != null) {
            LocalEngine.prepareOutput(output, sound);
        }
        LocalEngine.prepareOutput(output, file);
        ProgressBar bar = new ProgressBar(terminal.err(), "Rendering", parameters.moves() && ProgressBar.atTerminal());
        Reply.Rendered done = LocalEngine.run(task, Reply.Rendered.class, file, bar);
        done.warnings().forEach(terminal::warn);
        terminal.say("Wrote " + output + " (" + done.width() + " x " + done.height()
                + (done.frames() > 1 ? ", " + done.frames() + " frames" : "") + ", "
                + Terminal.size(output.toFile().length()) + ")");
    }

    private RenderParameters parameters() {
        Map<String, String> values = TableOptions.values(command, RenderParameters.TABLE);
        String name = output.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.jpeg$", ".jpg");
        Optional<Format> named = Arrays.stream(Format.values())
                .filter(format -> name.endsWith("." + format.extension()))
                .findFirst();
        if (named.isEmpty() && !values.containsKey("format")) {
            throw new Complaint(
                    Complaint.MISUSED,
                    output
                            + " does not say which format to write. End it in .png, .jpg, .webp, .gif or .mp4, or give --format.");
        }
        named.ifPresent(format -> values.putIfAbsent("format", format.extension()));
        RenderParameters parameters = audio == null ? RenderParameters.parse(values) : SpokenRender.parse(values);
        if (named.isPresent() && named.get() != parameters.format()) {
            throw new Complaint(
                    Complaint.MISUSED,
                    "--format " + parameters.format().extension() + " disagrees with the name " + output
                            + ". Leave --format out.");
        }
        return parameters;
    }

    /** A built-in clip's name is one plain word. */
    private static boolean namesFile(String animation) {
        return animation.contains(".") || animation.contains("/") || Files.isRegularFile(Path.of(animation));
    }
}
