package dev.maquette.launcher.admin;

import dev.maquette.domain.asset.BuiltIns;
import dev.maquette.domain.blob.Spool;
import dev.maquette.domain.export.WorkspaceArchive;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.launcher.backup.NewFile;
import dev.maquette.storage.objects.S3Objects;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code maquette admin workspaces}. */
@Command(name = "workspaces", description = "List workspaces, set their plans, and suspend, export or delete them.")
@SuppressWarnings("NullAway.Init")
final class WorkspaceCommands {
    @ParentCommand
    private AdminCommand admin;

    @Command(name = "list", description = "List workspaces and their owners.")
    void list(@Option(names = "--json", description = Listing.JSON) boolean json) {
        admin.list(json, operator -> operator.sql("""
            select w.id, w.name, w.plan,
                   string_agg(coalesce(a.email, a.wallet_address), ' ' order by a.email) filter (where m.role = 'OWNER') as owners,
                   count(a.id) as members, w.suspended_at, w.created_at
            from workspace w left join membership m on m.workspace_id = w.id left join account a on a.id = m.account_id
            where w.deleted_at is null group by w.id order by w.created_at\
            """));
    }

    @Command(name = "set-plan", description = "Move a workspace to a plan. What it holds beyond the new caps is kept.")
    void setPlan(
            @Parameters(paramLabel = "WORKSPACE", description = Operator.WORKSPACE) String workspace,
            @Parameters(paramLabel = "PLAN", description = "The plan's name.") String plan) {
        admin.change(operator -> {
            String id = operator.workspace(workspace);
            operator.sql("update workspace set plan = ?, revision = revision + 1 where id = ?")
                    .params(operator.plan(plan), id)
                    .update();
            operator.audit(id, "workspace.plan_changed", id, plan);
            return id + " is on the " + plan + " plan.";
        });
    }

    @Command(name = "suspend", description = "Refuse a workspace's members and keys, and hide what it has published.")
    void suspend(
            @Parameters(paramLabel = "WORKSPACE", description = Operator.WORKSPACE) String workspace,
            @Option(names = "--reason", paramLabel = "TEXT", description = "Kept in its audit record.") @Nullable
                    String reason) {
        admin.change(operator -> {
            String id = operator.workspace(workspace);
            operator.sql("update workspace set suspended_at = coalesce(suspended_at, now()), revision = revision +"
                            + " 1 where id = ?")
                    .param(id)
                    .update();
            operator.audit(id, "workspace.suspended", id, reason);
            return "Suspended " + id + ". Its data is kept.";
        });
    }

    @Command(name = "resume", description = "End a suspension.")
    void resume(@Parameters(paramLabel = "WORKSPACE", description = Operator.WORKSPACE) String workspace) {
        admin.change(operator -> {
            String id = operator.workspace(workspace);
            operator.sql("update workspace set suspended_at = null, revision = revision + 1 where id = ?")
                    .param(id)
                    .update();
            operator.audit(id, "workspace.resumed", id, null);
            return "Resumed " + id + ".";
        });
    }

    @Command(name = "export", description = "Write a ZIP of all its records and files, without secrets.")
    void export(
            @Parameters(paramLabel = "WORKSPACE", description = Operator.WORKSPACE) String workspace,
            @Option(
                            names = {"-o", "--output"},
                            paramLabel = "FILE",
                            required = true,
                            description = "A new file.")
                    Path output) {
        Settings settings = admin.allStores();
        Clock clock = Clock.systemUTC();
        try (NewFile file = NewFile.at(output);
                S3Objects objects = new S3Objects(settings)) {
            Spool spool = new Spool(settings, clock);
            try (WorkspaceArchive archive = admin.transaction(operator -> {
                String id = operator.workspace(workspace);
                operator.sql("select set_config('maquette.workspace_id', ?, true)")
                        .param(id)
                        .query()
                        .singleRow();
                WorkspaceArchive read = WorkspaceArchive.of(operator.jdbc(), id, spool, clock.instant());
                operator.audit(id, "workspace.exported", id, null);
                return read;
            })) {
                List<String> missing = archive.writeTo(file.stream(), objects);
                file.keep();
                admin.print("Wrote " + output + "."
                        + (missing.isEmpty()
                                ? ""
                                : " The bucket lacked " + missing.size() + " files; manifest.json names them."));
            }
        } catch (IOException | UncheckedIOException | Refusal e) {
            throw new SetupException("Cannot export to " + output + ": " + e.getMessage(), e);
        }
    }

    @Command(name = "delete", description = "Close a workspace at once, and have the workers erase all that it holds.")
    void delete(
            @Parameters(paramLabel = "WORKSPACE", description = Operator.WORKSPACE) String workspace,
            @Option(names = "--yes", description = "Go ahead. It cannot be undone.") boolean sure,
            @Option(names = "--reason", paramLabel = "TEXT", description = "Kept in the instance's audit record.")
                    @Nullable
                    String reason) {
        admin.change(operator -> {
            String id = operator.workspace(workspace);
            if (id.equals(BuiltIns.WORKSPACE)) {
                throw new SetupException(id + " holds the starter avatars and clips, and cannot be deleted.");
            }
            if (!sure) {
                throw new SetupException(
                        "Deleting " + id + " erases all that it holds, for good. Add --yes to go ahead.");
            }
            operator.sql("call close_workspace(?, now())").param(id).update();
            operator.audit(null, "workspace.deleted", id, reason);
            return "Deleted " + id
                    + ". Its keys and URLs have stopped, and the workers will erase its records and files.";
        });
    }
}
