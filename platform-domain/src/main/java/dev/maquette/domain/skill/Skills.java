package dev.maquette.domain.skill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.blob.Content;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.webhook.Signatures;
import io.swagger.v3.oas.annotations.media.Schema;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Installs, lists and removes an agent's skills. What is installed is a copy, so no source can change it later. */
@Service
public class Skills {
    private static final int MOST_SKILLS = 20;
    private static final int MOST_TOOLS = 60;

    /** An agent's skills. */
    @Schema(description = "All of an agent's skills, by name.")
    public record SkillList(
            List<SkillCard> skills,

            @Schema(
                    description =
                            "The manifest's `skills` that have not been installed. Naming one there fetches nothing.")
            List<String> notInstalled) {}

    private final Directory directory;
    private final Admission admission;
    private final SkillEndpoints endpoints;
    private final Fetcher fetcher;
    private final Plans plans;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Clock clock;

    Skills(
            Directory directory,
            Admission admission,
            SkillEndpoints endpoints,
            Fetcher fetcher,
            Plans plans,
            Transactions transactions,
            JdbcClient jdbc,
            Audit audit,
            Clock clock) {
        this.directory = directory;
        this.admission = admission;
        this.endpoints = endpoints;
        this.fetcher = fetcher;
        this.plans = plans;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.clock = clock;
    }

    /** Installs a skill, in the place of one of the same name. Its files are uploaded, written out in the input, or fetched. */
    public SkillCard install(Caller caller, String agentId, SkillInput input, @Nullable BundleFiles uploaded) {
        Persona agent = directory.own(caller.require(Scope.AGENTS_WRITE), agentId);
        Inputs.check(input);
        Bundle bundle = (uploaded == null ? gather(agent, input) : uploaded).bundle();
        if (input.sha256() != null && !input.sha256().equalsIgnoreCase(bundle.sha256())) {
            throw Refusal.invalid(
                    "sha256", "is not the bundle's, which is " + bundle.sha256() + ". Its source may have changed");
        }
        return transactions.in(agent.workspaceId(), () -> {
            plans.lock(agent.workspaceId());
            Map<Boolean, List<Skill>> byName = all(agent).stream()
                    .collect(Collectors.partitioningBy(skill -> skill.name().equals(bundle.name())));
            requireRoom(bundle, Objects.requireNonNull(byName.get(false)));
            // An update must not break the endpoint that already knows the secret.
            byte[] kept = Objects.requireNonNull(byName.get(true)).stream()
                    .filter(old -> Objects.equals(old.endpointUrl(), input.endpointUrl()))
                    .findFirst()
                    .flatMap(old -> Optional.ofNullable(old.sealedSecret()))
                    .orElse(null);
            String secret = kept == null && input.endpointUrl() != null ? Signatures.newSecret() : null;
            delete(agentId, bundle.name());
            jdbc.sql("insert into skill values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
                    .params(agent.workspaceId(), agentId, bundle.name(), bundle.description(), bundle.sha256())
                    .param(input.url())
                    .params(bundle.instructions(), Json.write(bundle.tools()))
                    .param(bundle.handlers())
                    .param(input.endpointUrl())
                    .param(
                            secret == null
                                    ? kept
                                    : endpoints.vault(agentId, bundle.name()).sealText(secret))
                    .param(Timestamp.from(clock.instant()))
                    .update();
            audit.record(caller, "skill.installed", agentId, bundle.name() + " " + bundle.sha256());
            return named(all(agent), bundle.name()).card(agent, secret);
        });
    }

    public SkillList list(Caller caller, String agentId) {
        Persona agent = directory.own(caller.require(Scope.AGENTS_READ), agentId);
        List<Skill> skills = all(agent);
        return new SkillList(
                skills.stream().map(skill -> skill.card(agent, null)).toList(),
                agent.manifest().skillUris().stream()
                        .filter(uri -> skills.stream().noneMatch(skill -> uri.equals(skill.sourceUrl())))
                        .toList());
    }

    public void remove(Caller caller, String agentId, String name) {
        Persona agent = directory.own(caller.require(Scope.AGENTS_WRITE), agentId);
        transactions.run(agent.workspaceId(), () -> {
            delete(agentId, named(all(agent), name).name());
            audit.record(caller, "skill.removed", agentId, name);
        });
    }

    /** Gives a skill's browser code to whoever may chat. It is typed as plain text, so that no page can run it as ours. */
    public Download handlers(Caller caller, String agentId, String name, @Nullable String origin) {
        Persona agent = admission.toAgent(caller, agentId, origin);
        Skill skill = named(active(agent), name);
        String code = transactions
                .in(
                        agent.workspaceId(),
                        () -> jdbc.sql(
                                        "select handlers from skill where agent_id = ? and name = ? and handlers is not null")
                                .params(agentId, name)
                                .query(String.class)
                                .optional())
                .orElseThrow(() -> new Refusal(ErrorCode.NOT_FOUND, "This skill has no handlers.js."));
        return new Download(
                Content.of(code.getBytes(UTF_8)), "text/plain;charset=UTF-8", Bundle.HANDLERS, skill.sha256(), false);
    }

    /** Gives the skills that the agent's policy allows now, to a feature that has authorized its caller. */
    public List<Skill> active(Persona agent) {
        return all(agent).stream()
                .filter(skill -> agent.skillPolicy().allows(skill.sourceUrl()))
                .toList();
    }

    private BundleFiles gather(Persona agent, SkillInput input) {
        BundleFiles files = new BundleFiles();
        String url = input.url();
        if ((url == null) == (input.skillMd() == null)) {
            throw Refusal.invalid("url", "or skill_md is required, but not both. Files go as multipart/form-data");
        }
        if (url != null) {
            requireTrust(agent, url);
            files.fetch(fetcher, url, next -> requireTrust(agent, next));
            return files;
        }
        Optional.ofNullable(input.skillMd()).ifPresent(text -> files.put("", Bundle.GUIDE, text.getBytes(UTF_8)));
        Optional.ofNullable(input.tools())
                .filter(tools -> !tools.isNull())
                .ifPresent(tools -> files.put("", Bundle.TOOLS, tools.toString().getBytes(UTF_8)));
        Optional.ofNullable(input.handlersJs()).ifPresent(text -> files.put("", Bundle.HANDLERS, text.getBytes(UTF_8)));
        return files;
    }

    private static void requireTrust(Persona agent, String url) {
        if (!agent.skillPolicy().allows(url)) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "The agent's skill_policy (" + agent.skillPolicy().trust() + ") does not allow "
                            + Prompt.clip(url, 200)
                            + ". Upload the skill, or set trust to whitelist with that place in allowed_urls.");
        }
    }

    private static void requireRoom(Bundle bundle, List<Skill> others) {
        int tools = bundle.tools().size();
        for (Skill other : others) {
            for (SkillTool tool : other.toolList()) {
                tools++;
                if (bundle.tools().stream().anyMatch(own -> own.name().equals(tool.name()))) {
                    throw new Refusal(
                            ErrorCode.CONFLICT,
                            "The skill " + other.name() + " has a tool " + tool.name()
                                    + " too. Rename one, or remove that skill.");
                }
            }
        }
        if (others.size() >= MOST_SKILLS || tools > MOST_TOOLS) {
            throw new Refusal(
                    ErrorCode.PLAN_LIMIT,
                    "An agent holds " + MOST_SKILLS + " skills with " + MOST_TOOLS
                            + " tools in all. Remove one first.");
        }
    }

    private static Skill named(List<Skill> skills, String name) {
        return skills.stream()
                .filter(skill -> skill.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("skill"));
    }

    private List<Skill> all(Persona agent) {
        return transactions.in(
                agent.workspaceId(),
                () -> jdbc.sql("""
                select workspace_id, agent_id, name, description, sha256, source_url, instructions, tools,
                    handlers is not null as has_handlers, endpoint_url, sealed_secret, installed_at
                from skill where agent_id = ? order by name""")
                        .param(agent.id())
                        .query(new DataClassRowMapper<>(Skill.class))
                        .list());
    }

    private void delete(String agentId, String name) {
        jdbc.sql("delete from skill where agent_id = ? and name = ?")
                .params(agentId, name)
                .update();
    }
}
