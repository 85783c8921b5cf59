package dev.maquette.engine;

import dev.maquette.engine.draw.Camera;
import dev.maquette.engine.draw.Environment;
import dev.maquette.engine.draw.Look;
import dev.maquette.engine.draw.Picture;
import dev.maquette.engine.draw.Renderer;
import dev.maquette.engine.draw.Shading;
import dev.maquette.engine.encode.Encoder;
import dev.maquette.engine.encode.Reel;
import dev.maquette.engine.frame.Coverage;
import dev.maquette.engine.frame.Shot;
import dev.maquette.engine.frame.Subject;
import dev.maquette.engine.frame.Viewpoint;
import dev.maquette.kit.codec.Pixels;
import dev.maquette.protocol.Format;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.SpokenRender;
import dev.maquette.protocol.Task;
import dev.maquette.protocol.Timeline;
import dev.maquette.sound.Sound;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One render from start to finish: cast, timeline, camera, then frames drawn straight into the encoder. */
final class Rendering {
    private static final int MOST_MOMENTS = 120;
    private static final int PROBE_SIZE = 256;
    private static final List<Viewpoint> ALL_SIDES = List.of(
            new Viewpoint(30, 15),
            new Viewpoint(180, 0),
            new Viewpoint(-90, 0),
            new Viewpoint(120, 30),
            new Viewpoint(0, -60));

    private final Task.Render task;
    private final RenderParameters parameters;
    private final Supplier<Renderer> renderer;
    private final Cast cast;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Timeline timeline;
    private final Reel reel;
    private final long started = System.nanoTime();
    private long drawNanos;
    private @Nullable Float ground;

    Rendering(Task.Render task, WarmModels models, Supplier<Renderer> renderer) throws IOException {
        this.task = task;
        this.renderer = renderer;
        parameters = task.parameters();
        if (task.sound() == null) {
            cast = new Cast(task, models, null);
            timeline = timeline();
            reel = Reel.of(parameters, timeline);
        } else {
            Sound sound = Soundtrack.read(task.sound());
            timeline = SpokenRender.timeline(parameters, sound.seconds());
            cast = new Cast(task, models, new Lips(sound, parameters.time(), timeline.seconds()));
            reel = Reel.of(parameters, timeline).with(sound);
        }
        if (timeline.frames() > 1 && (parameters.format() == Format.GIF || parameters.format() == Format.WEBP)) {
            cast.loop(parameters.time(), timeline.seconds());
        }
        // One frame is drawn while another is encoded.
        long frameBytes = 4L * reel.width() * reel.height() * Math.min(2, timeline.frames());
        models.makeRoom(cast.preparingBytes() + frameBytes + Encoder.workingBytes(reel));
        if (parameters.format() == Format.MP4
                && (reel.fileWidth() != reel.width() || reel.fileHeight() != reel.height())) {
            warnings.add("size: H.264 needs even sides, so the video is " + reel.fileWidth() + " x " + reel.fileHeight()
                    + ".");
        }
    }

    Reply.Rendered write(DoubleConsumer progress) throws IOException {
        Latest<Subject> measured = new Latest<>();
        Supplier<Subject> subject = () -> measured.get(task, () -> subject(() -> progress.accept(0)));
        ground = parameters.shadow() ? subject.get().floor() : null;
        Shot shot = Shot.of(parameters, subject);
        Pixels first = draw(shot, 0);
        Shot mended = mend(shot, first, subject);
        if (!mended.equals(shot)) {
            shot = mended;
            first = draw(shot, 0);
        }
        if (timeline.frames() == 1 && Footprint.excess(Encoder.workingBytes(reel)) > 0) {
            cast.dismiss();
            Footprint.collect();
        }
        long loadNanos = System.nanoTime() - started - drawNanos;
        try (StagedFile file = new StagedFile(task.output());
                Encoder encoder = Encoder.open(reel, file.path());
                Relay relay = new Relay(encoder)) {
            // A GIF's second pass takes about this much of the time.
            double share = parameters.format() == Format.GIF ? 0.85 : 0.98;
            Pixels frame = first;
            for (int next = 1; next < timeline.frames(); next++) {
                relay.pass(frame);
                progress.accept(share * next / timeline.frames());
                frame = draw(shot, next);
            }
            relay.await();
            encoder.add(frame);
            AtomicInteger finished = new AtomicInteger();
            encoder.finish(() -> progress.accept(share + (1 - share) * finished.getAndIncrement() / timeline.frames()));
            encoder.close();
            warnings.addAll(encoder.warnings());
            file.commit();
        }
        List<String> all = Stream.of(cast.warnings(), shot.warnings(), warnings)
                .flatMap(Collection::stream)
                .distinct()
                .toList();
        Reply.Effort effort =
                new Reply.Effort(loadNanos, drawNanos, System.nanoTime() - started - loadNanos - drawNanos);
        return new Reply.Rendered(task.id(), reel.fileWidth(), reel.fileHeight(), timeline.frames(), all, effort);
    }

    /** The request's own counts were checked when it was read; those that come from a clip are thinned to fit. */
    private Timeline timeline() {
        Timeline wanted = parameters.timeline(cast.clipSeconds());
        if (parameters.lastsAsLongAsClip() && cast.clipSeconds() > Timeline.MOST_SECONDS) {
            warnings.add("duration: only " + Timeline.MOST_SECONDS + " seconds of the clip are shown.");
        }
        if (wanted.frames() > parameters.mostFrames()) {
            warnings.add("fps: the whole clip would take " + wanted.frames() + " frames, so it is shown in "
                    + parameters.mostFrames() + ", the limit at this size.");
            wanted = new Timeline(parameters.mostFrames(), wanted.seconds());
        }
        parameters.checkLimits(wanted.frames());
        return wanted;
    }

    private Subject subject(Runnable checkpoint) {
        int count = cast.clipSeconds() > 0 ? Math.min(timeline.frames(), MOST_MOMENTS) : 1;
        double[] moments = IntStream.range(0, count)
                .mapToDouble(i -> seconds(i * timeline.frames() / count))
                .toArray();
        Subject subject = cast.subject(parameters.framing(), moments, checkpoint);
        if (subject.isEmpty()) {
            throw Cast.nothingToDraw("none of its vertices is at a finite place. Check its transforms");
        }
        return subject;
    }

    private double seconds(int frame) {
        return parameters.time() + timeline.at(frame);
    }

    private Pixels draw(Shot shot, int frame) {
        long start = System.nanoTime();
        Camera camera = shot.at(parameters.turntable() ? (double) frame / timeline.frames() : 0);
        Look look = new Look(
                Environment.valueOf(parameters.environment().name()),
                (float) parameters.exposure(),
                Shading.valueOf(parameters.shading().name()),
                reel.background().rgba(),
                (float) seconds(frame),
                ground);
        Picture picture =
                renderer.get().draw(cast.figures(seconds(frame), camera), camera, look, reel.width(), reel.height());
        warnings.addAll(picture.warnings());
        drawNanos += System.nanoTime() - start;
        return new Pixels(picture.width(), picture.height(), picture.rgba());
    }

    /** Vertices do not say what shows: a collider or a cut-out card takes room in the framing, but no pixels. */
    private Shot mend(Shot shot, Pixels first, Supplier<Subject> subject) {
        Optional<Coverage> drawn = Coverage.of(
                first.rgba(), first.width(), ByteBuffer.wrap(first.rgba()).getInt());
        if (drawn.isEmpty()) {
            return afterBlank(shot, subject.get());
        }
        if (!Shot.isSnug(parameters) || !drawn.get().isLoose()) {
            return shot;
        }
        // A background may be the colour of a part of the model, and diagnostic views show what is invisible.
        boolean telling = reel.background().alpha() == 0 && parameters.shading() == RenderParameters.Shading.LIT;
        return (telling ? drawn : probe(shot.start(), seconds(0)))
                .filter(Coverage::isLoose)
                .map(part -> shot.closingIn(part, (float) reel.width() / reel.height()))
                .orElse(shot);
    }

    /** Finds out why the first frame is empty. The model may show from another side only, or later, or not at all. */
    private Shot afterBlank(Shot shot, Subject subject) {
        if (shows(shot.start(), seconds(0))) {
            return shot;
        }
        RenderParameters plain = RenderParameters.parse(Map.of());
        for (double seconds : new double[] {seconds(0), cast.clipSeconds() / 3, cast.clipSeconds() * 2 / 3}) {
            Subject whole = cast.subject(RenderParameters.Framing.FULL, new double[] {seconds}, () -> {});
            for (Viewpoint side : ALL_SIDES) {
                if (shows(Shot.from(side, plain, whole).start(), seconds)) {
                    Shot moved = Shot.isFree(parameters) ? Shot.from(side, parameters, subject) : shot;
                    if (shows(moved.start(), seconds(0))) {
                        return moved;
                    }
                    warnings.add("The model is not in view" + (timeline.frames() > 1 ? " in the first frame" : "")
                            + ": check the camera, zoom and time.");
                    return shot;
                }
            }
        }
        throw Cast.nothingToDraw(
                "every surface is transparent or has no area. Check its materials' alpha and its scale");
    }

    private boolean shows(Camera camera, double seconds) {
        return probe(camera, seconds).isPresent();
    }

    private Optional<Coverage> probe(Camera camera, double seconds) {
        int width = Math.max(1, PROBE_SIZE * reel.width() / Math.max(reel.width(), reel.height()));
        int height = Math.max(1, PROBE_SIZE * reel.height() / Math.max(reel.width(), reel.height()));
        byte[] rgba = renderer.get()
                .draw(cast.figures(seconds, camera), camera, Look.of(Shading.ALBEDO), width, height)
                .rgba();
        return Coverage.of(rgba, width, 0);
    }
}
