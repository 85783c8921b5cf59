package dev.maquette.domain.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.PreparedStatement;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcOperations;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Reads every row of a workspace as JSON, without its secrets. */
final class Records {
    /** A column with such a name is a secret, or opens one. Others opt out with a comment. */
    private static final String SECRET = "^sealed_|secret|token_hash|password|private_key";

    private static final int FETCHED_AT_ONCE = 200;

    private Records() {}

    /** Writes {@code records/NAME.jsonl} for each table, the empty ones too, and gives the number of rows in each. */
    static Map<String, Long> write(JdbcOperations sql, String workspaceId, ZipOutputStream zip) {
        JdbcClient jdbc = JdbcClient.create(sql);
        jdbc.sql("set local time zone 'UTC'").update();
        Map<String, String> queries = queries(jdbc);
        Map<String, Long> counts = new LinkedHashMap<>();
        // One statement sees one instant. Each table begins with a row that has no record.
        String all = queries.entrySet().stream()
                .map(table -> "select %1$s, null union all select %1$s, row_to_json(r)::text from (%2$s) r"
                        .formatted(table.getKey(), table.getValue()))
                .collect(Collectors.joining(" union all "));
        sql.query(
                connection -> {
                    PreparedStatement statement = connection.prepareStatement(all);
                    statement.setFetchSize(FETCHED_AT_ONCE);
                    for (int index = 1; index <= queries.size(); index++) {
                        statement.setString(index, workspaceId);
                    }
                    return statement;
                },
                (RowCallbackHandler) row -> put(zip, counts, row.getString(1), row.getString(2)));
        return counts;
    }

    static String path(String table) {
        return "records/" + table + ".jsonl";
    }

    /** Gives the query of each table, under its name as an SQL literal. */
    private static Map<String, String> queries(JdbcClient jdbc) {
        // A parallel plan would mix the tables' rows.
        jdbc.sql("set local max_parallel_workers_per_gather = 0").update();
        Map<String, String> queries = new TreeMap<>();
        jdbc.sql("""
            select quote_literal(name), format('select %s from %I where %s = ?%s',
                (select string_agg(quote_ident(attname), ', ' order by attnum) from pg_attribute
                 where attrelid = quote_ident(name)::regclass and attnum > 0 and not attisdropped and attname !~ ?
                   and coalesce(col_description(attrelid, attnum), '') not like 'Not exported:%'),
                name,
                case name when 'workspace' then 'id' else 'workspace_id' end,
                (select ' order by ' || substring(pg_get_constraintdef(oid) from '\\((.*?)\\)') from pg_constraint
                 where conrelid = quote_ident(name)::regclass and contype = 'p'))
            from (select workspace_tables() union all select 'workspace') tables (name)\
            """).param(SECRET).query((RowCallbackHandler) row -> queries.put(row.getString(1), row.getString(2)));
        queries.put(
                "'member'",
                "select id, email, wallet_address, display_name from workspace_member"
                        + " where current_workspace() = ? order by position");
        return queries;
    }

    private static void put(ZipOutputStream zip, Map<String, Long> counts, String table, @Nullable String json) {
        try {
            if (json == null) {
                zip.putNextEntry(new ZipEntry(path(table)));
            } else {
                // A json column keeps its writer's line breaks, which can only be between its tokens.
                zip.write((json.replace('\n', ' ').replace('\r', ' ') + "\n").getBytes(UTF_8));
            }
            counts.merge(table, json == null ? 0L : 1L, Long::sum);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
