package dev.maquette.launcher.backup;

import dev.maquette.domain.asset.BuiltIns;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.storage.database.Migrations;
import java.util.List;

/** Decides whether a database may be overwritten. One that was only migrated, or served to nobody, may. */
final class Vacancy {
    private static final String ADVICE =
            " Nothing was changed. Restore into a new data folder (MAQUETTE_DATA_DIR) or a new database.";

    private Vacancy() {}

    static void require(Database database) {
        // Each of our tables has row security, or a comment that says why not.
        boolean ours = !database.migrations().isEmpty()
                && Migrations.scripts().contains(database.migrations().getFirst());
        List<String> foreign = database.texts("""
                select relname::text from pg_class where relnamespace = 'public'::regnamespace and relkind in ('r', 'p', 'f', 'm')
                and relname <> 'flyway_schema_history'
                and not (? and (relrowsecurity or coalesce(obj_description(oid, 'pg_class'), '') like 'No row security:%'))
                order by 1 limit 5""", ours);
        if (!foreign.isEmpty()) {
            throw new SetupException("The database is not empty: it has tables that are not Maquette's ("
                    + String.join(", ", foreign) + ")." + ADVICE);
        }
        for (String table :
                database.texts("select relname::text " + Database.TABLES + " and relrowsecurity order by 1")) {
            if (holdsMoreThanBuiltIns(database, table)) {
                throw new SetupException("The database is not empty: its table " + table + " has rows." + ADVICE);
            }
        }
        if (!database.texts("""
                select usename::text from pg_stat_activity
                where datname = current_database() and application_name like 'maquette%' and usename <> current_user""").isEmpty()) {
            throw new SetupException(
                    "A Maquette is running on this database. Stop every serve, api and worker, then restore. Nothing was changed.");
        }
    }

    private static boolean holdsMoreThanBuiltIns(Database database, String table) {
        String owner = table.equals("workspace") ? "id" : "workspace_id";
        // The operator's own entries, such as a change of plan, belong to no account and no workspace.
        String query = "select 'row' from " + Database.quote(table) + " r where to_jsonb(r) ->> ? is distinct from ?"
                + (table.equals("audit_event") ? " and workspace_id is not null" : "") + " limit 1";
        return !database.texts(query, owner, BuiltIns.WORKSPACE).isEmpty();
    }
}
