package dev.maquette.api.asset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Holds the search of a large catalogue to a plain query. Its rows are never committed, so no other test sees them. */
class LargeCatalogTest {
    private static final int PAGE = 20;
    private static final JdbcClient SQL = TestServer.get().owner();

    private record Page(long total, boolean exact, List<String> ids) {}

    /** Word {@code wNx} is in every Nth avatar. They span four years, three to an instant. */
    @BeforeAll
    static void fill() {
        List<String> workspaces =
                List.of(Client.register().workspaceId(), Client.register().workspaceId());
        SQL.sql("begin").update();
        SQL.sql("update workspace set suspended_at = now() where id = ?")
                .param(workspaces.getLast())
                .update();
        SQL.sql("""
                insert into asset (id, workspace_id, kind, name, slug, description, tags, visibility, appearance, search_text,
                                   latest_version, shown_version, served_version, revision, created_at, updated_at, deleted_at)
                select 'avtr_large' || n, case when n % 11 = 0 then ? else ? end, 'AVATAR', '', 'large-' || n, '',
                       array['t' || n % 40], case when n % 13 = 0 then 'UNLISTED' else 'PUBLIC' end, '{}',
                       concat_ws(' ', case when n % 97 = 0 then 'w50x ' || n % 7 when n % 5 = 0 then 'early' else 'other' end,
                                 (select string_agg('w' || every || 'x', ' ')
                                  from unnest(array[2, 50, 120, 900]) every where n % every = 0)),
                       1, 1, case when n % 17 <> 0 then 1 end, 1, now() - n / 3 * interval '18 hours', now(),
                       case when n % 19 = 0 then now() end
                from generate_series(1, 6000) n""").params(workspaces.reversed()).update();
    }

    @AfterAll
    static void forget() {
        SQL.sql("rollback").update();
    }

    @ParameterizedTest
    @CsvSource({
        "'', , , false",
        "w2x, , , false",
        "w50x, , , false",
        "w120x, , , true",
        "w900x, , , true",
        "absent, , , true",
        "early, , , false",
        "w2x w120x, , , true",
        "x, , , false",
        "'', t7, , false",
        "early, t5, , false",
        "'', , large-5996, true"
    })
    void pagesAreThoseOfThePlainQuery(String query, String tag, String slug, boolean endsAfterThreePages) {
        String[] words = query.isEmpty()
                ? new String[0]
                : Arrays.stream(query.split(" ")).map(word -> "%" + word + "%").toArray(String[]::new);
        String[] tags = tag == null ? new String[0] : new String[] {tag};
        List<String> all = SQL.sql("""
                select a.id from asset a join workspace w on w.id = a.workspace_id
                where kind = 'AVATAR' and visibility = 'PUBLIC' and served_version is not null and a.deleted_at is null
                  and w.suspended_at is null and w.deleted_at is null
                  and search_text like all (?) and tags @> ?::text[] and slug = coalesce(?, slug)
                order by case when starts_with(search_text, nullif(?, '')) then left(search_text, 64) end collate "C",
                         a.created_at desc, a.id""")
                .param(words)
                .param(tags)
                .param(slug)
                .param(query)
                .query(String.class)
                .list();
        assertThat(all.isEmpty()).isEqualTo(query.equals("absent"));
        assertThat(all.size() <= 3 * PAGE).isEqualTo(endsAfterThreePages);

        for (int offset : List.of(0, 20, 40, 70, 1500, 4000, 999_999_999)) {
            Page page = SQL.sql("select * from search_assets('AVATAR', false, ?, ?, ?, ?, ?, ?)")
                    .param(words)
                    .param(query)
                    .param(tags)
                    .param(slug)
                    .params(PAGE, offset)
                    .query((row, number) -> new Page(row.getLong("total"), row.getBoolean("exact"), List.of((String[])
                            row.getArray("ids").getArray())))
                    .single();

            assertThat(page.ids())
                    .isEqualTo(all.stream().skip(offset).limit(PAGE).toList());
            assertThat(page.total()).isBetween(page.exact() ? all.size() : offset + PAGE + 1L, (long) all.size());
            if (offset == 0 && all.size() > 2000) {
                assertThat(page.exact()).isFalse();
            }
        }
    }
}
