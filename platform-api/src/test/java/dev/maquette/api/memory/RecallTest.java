package dev.maquette.api.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.access.Visit;
import dev.maquette.domain.memory.Memories;
import dev.maquette.domain.memory.MemoryInput;
import dev.maquette.domain.memory.MemoryQuery;
import dev.maquette.domain.memory.MemoryStores;
import dev.maquette.domain.memory.Recollection;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.subject.Audience;
import dev.maquette.domain.tenancy.Transactions;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class RecallTest {
    private static final String[] FACTS = {
        "She is allergic to peanuts.",
        "Her beagle is called Biscuit.",
        "The invoice number is ZX-48213.",
        "She commutes by bicycle.",
        "Her sister runs a café in Zürich.",
        "The quarterly report is due on Friday."
    };

    private final TestServer server = TestServer.get();
    private final Recollection recollection = server.bean(Recollection.class);
    private final Mind mind = Mind.fresh();

    @Test
    void findsByMeaningAndByWord() {
        mind.addAll(FACTS);

        assertThat(mind.search("does she have a dog")).startsWith(FACTS[1]);
        assertThat(mind.contents("q=dog&mode=keyword")).isEmpty();
        assertThat(mind.search("foods to avoid")).startsWith(FACTS[0]);
        assertThat(mind.search("48213")).startsWith(FACTS[2]);
        assertThat(mind.contents("q=ZURICH+cafes&mode=keyword")).containsExactly(FACTS[4]);
        assertThat(mind.list("q=bike").json().findValues("score").stream()
                        .map(JsonNode::asDouble)
                        .toList())
                .isNotEmpty()
                .isSortedAccordingTo(Comparator.reverseOrder())
                .allMatch(it -> it > 0 && it <= 1);
        assertThat(recalled(null, "Explain quantum chromodynamics")).isEmpty();
    }

    @Test
    void aQueryIsOnlyText() {
        mind.addAll(FACTS);
        for (String query : List.of("';--", "& !( | ):*", "\\", "%", "the", "😀", "x".repeat(1990))) {
            assertThat(mind.search(query + " peanuts")).as(query).startsWith(FACTS[0]);
        }
    }

    @Test
    void findsTextWithoutSpaces() {
        String[] texts = {
            "用户对花生过敏，不能吃坚果。", "他住在北京，每天骑自行车上班。", "猫を二匹飼っています。", "来週の会議は東京タワーの近くです。",
            "ฉันชอบกินข้าวผัดกุ้งมาก", "พรุ่งนี้จะไปเชียงใหม่กับครอบครัว", "저는 서울에서 일합니다.", "Он живёт в Москве."
        };
        mind.addAll(texts);
        mind.addAll(FACTS);

        assertThat(mind.search("花生")).containsExactly(texts[0]);
        assertThat(mind.search("他怎么上班？")).startsWith(texts[1]);
        assertThat(mind.search("猫")).containsExactly(texts[2]);
        assertThat(mind.search("ﾀﾜｰ")).containsExactly(texts[3]);
        assertThat(mind.search("ข้าวผัด")).startsWith(texts[4]);
        assertThat(mind.search("เชียงใหม่")).startsWith(texts[5]);
        assertThat(mind.search("서울")).containsExactly(texts[6]);
        assertThat(mind.search("москве")).containsExactly(texts[7]);
        assertThat(recalled(null, "我想吃花生酱，可以吗？")).containsExactly(texts[0]);
    }

    @Test
    void theEndOfALongTextIsFoundByMeaning() {
        String minutes = "The committee went through the budget line by line and deferred the vote. ".repeat(80)
                + "Afterwards she mentioned that her grandfather kept bees and sold honey at the market.";
        mind.addAll(FACTS);
        mind.add(minutes);

        assertThat(mind.contents("q=beekeeping&mode=semantic")).startsWith(minutes);
    }

    @Test
    void salienceAndRecencySettleTiesButNeverBeatRelevance() {
        mind.add("She drinks green tea.", "salience", 0, "created_at", "2001-01-01T00:00:00Z");
        mind.add("She drinks water after running.", "salience", 1);
        assertThat(mind.search("which tea does she drink")).startsWith("She drinks green tea.");

        String salient = mind.add("Plays the oboe.", "salience", 0.9);
        String recent = mind.add("Plays the oboe.");
        String old = mind.add("Plays the oboe.", "created_at", "2020-01-01T00:00:00Z");
        assertThat(mind.list("q=oboe").json().findValuesAsString("id")).startsWith(salient, recent, old);
    }

    @Test
    void anAudienceRecallsItsOwnAndTheSharedOnly() {
        mind.add("Owner's tea", "salience", 1);
        mind.add("Shared tea", "shared", true, "salience", 0.8);
        mind.add("Faint tea", "shared", true, "salience", 0.2);
        recollection.remember(mind.audience("ann"), "user", "Ann's tea", 0.9, List.of());
        recollection.remember(mind.audience("bob"), "user", "Bob's tea", 0.9, List.of());

        assertThat(recalled("ann", "tea")).containsExactlyInAnyOrder("Ann's tea", "Shared tea", "Faint tea");
        assertThat(recalled(null, "tea")).containsExactlyInAnyOrder("Owner's tea", "Shared tea", "Faint tea");
        assertThat(recollection.salient(mind.audience("ann"), 5))
                .extracting(Recollection.Recalled::content)
                .containsExactly("Ann's tea", "Shared tea");
        assertThat(recollection.salient(mind.audience(null), 1))
                .extracting(Recollection.Recalled::content)
                .containsExactly("Owner's tea");
        Audience outsider = new Audience(Client.register().workspaceId(), mind.agentId(), null);
        assertThat(recollection.recall(outsider, "tea", 5)).isEmpty();
        assertThat(server.bean(Transactions.class)
                        .in(
                                outsider.workspaceId(),
                                () -> server.bean(JdbcClient.class)
                                        .sql("select * from search_memories(?, '{tea}')")
                                        .param(mind.agentId())
                                        .query()
                                        .listOfRows()))
                .isEmpty();
    }

    @Test
    void whatIsToldTwiceIsRememberedOnce() {
        Audience ann = mind.audience("ann");
        String id = recollection.remember(ann, "user", "Likes tea.", 0.5, List.of());

        assertThat(recollection.remember(ann, "user", "Likes tea. ", 0.9, List.of("drink")))
                .isEqualTo(id);
        assertThat(recollection.remember(mind.audience("bob"), "user", "Likes tea.", 0.5, List.of()))
                .isNotEqualTo(id);
        assertThatThrownBy(() -> recollection.remember(ann, "dream", "x", 0.5, List.of()))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("type");
        assertThatThrownBy(() -> recollection.remember(ann, "user", "x\0", 0.5, List.of()))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("NUL");
        assertThatThrownBy(() -> recollection.remember(ann, "user", "x", Double.NaN, List.of()))
                .isInstanceOf(Refusal.class);
    }

    @Test
    void aConversationHasOneSummaryUntilItIsForgotten() {
        Audience ann = mind.audience("ann");
        recollection.summarise(ann, "conv_1", "Talked about a trip.");
        recollection.summarise(ann, "conv_1", "Planned a trip to Peru.");
        assertThat(recollection.recall(ann, "travel plans", 5))
                .singleElement()
                .extracting(Recollection.Recalled::tier, Recollection.Recalled::content)
                .containsExactly("summary", "Planned a trip to Peru.");

        server.bean(Transactions.class)
                .run(ann.workspaceId(), () -> recollection.forgetSummary(ann.workspaceId(), ann.agentId(), "conv_1"));
        assertThat(recalled("ann", "travel plans")).isEmpty();
    }

    @Test
    void aSubjectIsExportedAndErased() {
        mind.add("Ann's tea", "subject", "ann", "shared", true);
        mind.add("Bob's tea", "subject", "bob");
        assertThat(mind.search("tea")).hasSize(2);
        String path = "/api/agents/" + mind.agentId() + "/subject?subject=ann";

        assertThat(mind.owner().get(path).expect(200).json().get("memories").findValuesAsString("content"))
                .containsExactly("Ann's tea");
        assertThat(mind.owner().delete(path).expect(200).text("/erased/memories"))
                .isEqualTo("1");
        assertThat(mind.search("tea")).containsExactly("Bob's tea");
        assertThat(mind.list("q=tea").text("/total")).isEqualTo("1");
    }

    @Test
    void aVisitorCannotUseTheRoutes() {
        String id = mind.add("Shared tea", "shared", true);
        Memories memories = server.bean(Memories.class);
        Caller visitor = Caller.visitor(
                "ann", new Visit(mind.owner().workspaceId(), mind.agentId(), Surface.WIDGET, true), "::1");

        assertThatThrownBy(() -> memories.get(visitor, id)).hasMessageContaining("visitor token");
        assertThatThrownBy(() -> memories.list(visitor, mind.agentId(), MemoryQuery.search("tea", null, null)))
                .hasMessageContaining("visitor token");
        assertThatThrownBy(
                        () -> memories.remember(visitor, MemoryInput.fact(mind.agentId(), null, null, "x", null, null)))
                .hasMessageContaining("visitor token");
        assertThatThrownBy(() -> server.bean(MemoryStores.class).fetch(visitor, mind.agentId(), null))
                .hasMessageContaining("visitor token");
    }

    @Test
    void anotherReplicaSeesEveryWriteAtOnce() throws IOException {
        Recollection there = server.replica().getBean(Recollection.class);
        Audience audience = mind.audience(null);
        Supplier<List<String>> pets = () -> there.recall(audience, "pet dog", 5).stream()
                .map(Recollection.Recalled::content)
                .toList();
        assertThat(pets.get()).isEmpty();

        String id = mind.add("Has a beagle.", "client_id", "k");
        assertThat(pets.get()).containsExactly("Has a beagle.");
        mind.write("The report is due on Friday.", "client_id", "k").expect(200);
        assertThat(pets.get()).isEmpty();
        mind.write("Has a poodle.", "client_id", "k").expect(200);
        assertThat(pets.get()).containsExactly("Has a poodle.");
        mind.owner().delete(Mind.ROUTE + "/" + id).expect(200);
        mind.add("Has a terrier.");
        assertThat(pets.get()).containsExactly("Has a terrier.");
    }

    private List<String> recalled(String subject, String query) {
        return recollection.recall(mind.audience(subject), query, 10).stream()
                .map(Recollection.Recalled::content)
                .toList();
    }
}
