package dev.maquette.worker;

import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.Derived;
import dev.maquette.domain.asset.Optimizations;
import dev.maquette.domain.asset.Processing;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.job.Attempt;
import dev.maquette.domain.plan.Meter;
import dev.maquette.domain.plan.MonthlyUse;
import dev.maquette.domain.render.RenderOrder;
import dev.maquette.domain.render.RenderResults;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.OptimizeOptions;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.Task;
import dev.maquette.worker.engine.EngineCrash;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.springframework.stereotype.Component;

/** What each kind of job asks of the engine, and where its result goes. */
@Component
class JobSteps {

    private final Processing processing;
    private final Optimizations optimizations;
    private final RenderResults renders;
    private final MonthlyUse monthlyUse;

    JobSteps(Processing processing, Optimizations optimizations, RenderResults renders, MonthlyUse monthlyUse) {
        this.processing = processing;
        this.optimizations = optimizations;
        this.renders = renders;
        this.monthlyUse = monthlyUse;
    }

    void run(Attempt attempt, Bench bench) throws Bench.Declined, IOException, InterruptedException {
        switch (attempt.kind()) {
            case PROCESS -> process(attempt, bench);
            case RENDER, PLAYBACK -> render(attempt, bench);
            case OPTIMIZE -> optimize(attempt, bench);
        }
    }

    /** Has the engine read a file, and stores what it makes of it. */
    Derived derive(String workspaceId, AssetKind kind, Path file, Bench bench)
            throws Bench.Declined, IOException, InterruptedException {
        return store(workspaceId, bench.process(kind, file, bench.newFolder()), bench);
    }

    private Derived store(String workspaceId, Reply.Processed made, Bench bench) throws IOException {
        Derived derived = processing.store(workspaceId, made);
        bench.keep(new BlobId(workspaceId, derived.model()), made.model().path());
        return derived;
    }

    private void process(Attempt attempt, Bench bench) throws Bench.Declined, IOException, InterruptedException {
        Processing.Order order = attempt.payload(Processing.Order.class);
        Path upload = bench.newPath("upload");
        bench.download(order.original(), upload);
        Path folder = bench.newFolder();
        try {
            processing.complete(
                    attempt, store(attempt.workspaceId(), bench.process(order.kind(), upload, folder), bench));
        } catch (Bench.Declined declined) {
            Path report = folder.resolve(Task.ProcessUpload.VALIDATION);
            if (!Files.exists(report)) {
                throw declined;
            }
            processing.reject(attempt, declined.failure(), bench.output(report));
        }
    }

    private void render(Attempt attempt, Bench bench) throws Bench.Declined, IOException, InterruptedException {
        RenderOrder order = attempt.payload(RenderOrder.class);
        RenderParameters parameters = order.parameters();
        Map<String, ModelFile> accessories = new HashMap<>();
        for (Map.Entry<String, BlobId> accessory : order.accessories().entrySet()) {
            accessories.put(accessory.getKey(), bench.model(accessory.getValue()));
        }
        ModelFile animation = order.animation() == null ? null : bench.model(order.animation());
        Path output = bench.newPath("render." + parameters.format().extension());
        ModelFile model = bench.model(order.model());
        Path sound = null;
        if (order.sound() != null) {
            sound = bench.newPath("sound");
            bench.download(order.sound(), sound);
        }
        Task task = order.playback()
                ? new Task.Playback(attempt.jobId(), model, accessories, parameters, output)
                : new Task.Render(attempt.jobId(), model, animation, accessories, parameters, sound, output);
        try {
            Reply.Rendered report = bench.run(task, Reply.Rendered.class);
            renders.complete(attempt, order, report, bench.output(output), bench.busyMillis());
        } catch (Bench.Declined | EngineCrash e) {
            if (order.metered()) {
                charge(attempt, bench);
            }
            throw e;
        }
    }

    private void optimize(Attempt attempt, Bench bench) throws Bench.Declined, IOException, InterruptedException {
        Optimizations.Order order = attempt.payload(Optimizations.Order.class);
        Path output = bench.newPath("optimized.glb");
        Task task = new Task.Optimize(
                attempt.jobId(), bench.model(order.model()), OptimizeOptions.parse(order.options()), output);
        Reply.Optimized report;
        try {
            report = bench.run(task, Reply.Optimized.class);
        } finally {
            charge(attempt, bench);
        }
        Reply.Processed read = bench.process(AssetKind.AVATAR, bench.output(output), bench.newFolder());
        // The optimized file is served as it is: the model that processing writes would undo its compression.
        Reply.Processed made = new Reply.Processed(
                read.id(),
                ModelFile.of(bench.output(output)),
                read.validation(),
                read.inspection(),
                read.thumbnail(),
                read.redistributionForbidden());
        optimizations.complete(attempt, report, Files.size(output), store(attempt.workspaceId(), made, bench));
    }

    private void charge(Attempt attempt, Bench bench) {
        monthlyUse.add(attempt.workspaceId(), Meter.RENDER_MILLIS, bench.busyMillis());
    }
}
