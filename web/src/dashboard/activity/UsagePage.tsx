import type { Schemas } from "@maquette/sdk";
import { ChartColumn } from "lucide";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { useResource } from "../state/resource";
import { useUsage } from "../state/shared";
import { Bar, FeedPager, Table, Time, useTrail } from "../ui/data";
import { DayChart, PERIODS } from "../ui/DayChart";
import { Segments, Select } from "../ui/fields";
import { bytes, compact, count, day, duration, words } from "../ui/format";
import { Empty, Load } from "../ui/Load";
import { Badge } from "../ui/Notice";
import { Card, Page } from "../ui/Page";

const KINDS: Record<string, string> = {
  chat: "Chat",
  summary: "Summary",
  llm_proxy: "Model proxy",
  utility: "Utility",
  transcription: "Transcription",
  tts: "Speech",
  mcp: "MCP tool",
};

const MEASURES = {
  calls: { unit: "call", of: (it: Schemas["UsageDay"]) => it.calls },
  tokens: { unit: "token", of: (it: Schemas["UsageDay"]) => it.input_tokens + it.output_tokens },
  speech: { unit: "spoken character", of: (it: Schemas["UsageDay"]) => it.characters },
  failures: { unit: "failed call", of: (it: Schemas["UsageDay"]) => it.failures },
};

export function Gauges({ usage }: { usage: Schemas["Usage"] }) {
  const gauges = [
    ["Avatars", usage.avatars, compact],
    ["Storage", usage.storage_bytes, bytes],
    ["Render seconds", usage.render_seconds, compact],
    ["Model tokens", usage.llm_tokens, compact],
    ["Speech characters", usage.speech_characters, compact],
  ] as const;
  return (
    <dl class="figures gauges">
      {gauges.map(([name, { used, limit }, format]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {format(used)} <small>of {format(limit)}</small>
            <Bar label={name} share={limit > 0 ? used / limit : 1} alarming={used >= 0.9 * limit} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function UsagePage() {
  const usage = useUsage();
  const { values, bind } = useDraft({ days: "30", kind: "", measure: "calls" as keyof typeof MEASURES });
  const query = { days: Number(values.days), kind: values.kind || undefined };
  const history = useResource(["usage days", query], () => api.listUsageDays({ query }));
  const { unit, of } = MEASURES[values.measure];
  return (
    <Page
      title="Usage"
      lead={
        usage.data
          ? `The ${words(usage.data.plan)} plan. Monthly amounts start again on ${day(usage.data.resets_at)}.`
          : "Use against the plan."
      }
    >
      <Load of={usage}>{(data) => <Gauges usage={data} />}</Load>
      <Card
        title="Use by day"
        lead="Chat, speech and MCP tools. Days are in UTC."
        actions={
          <>
            <Segments bare label="Measure" options={["calls", "tokens", "speech", "failures"]} {...bind("measure")} />
            <Select bare label="Kind" options={[["", "Every kind"], ...Object.entries(KINDS)]} {...bind("kind")} />
            <Select bare label="Period" options={PERIODS} {...bind("days")} />
          </>
        }
      >
        <Load of={history}>
          {({ days }) => <DayChart unit={unit} days={days.map((it) => ({ date: it.date, value: of(it) }))} />}
        </Load>
      </Card>
      <Card title="Latest calls">
        <Calls kind={query.kind} />
      </Card>
    </Page>
  );
}

function Calls({ kind }: { kind: string | undefined }) {
  const trail = useTrail(kind);
  const query = { kind, cursor: trail.cursor, limit: 10 };
  return (
    <Load of={useResource(["usage events", query], () => api.listUsageEvents({ query }))}>
      {({ events, cursor }) =>
        events.length === 0 ? (
          <Empty icon={ChartColumn} title="No calls yet">
            Talk to an agent, or connect an MCP client, and each call is listed here.
          </Empty>
        ) : (
          <>
            <Table
              rows={events}
              columns={{
                Call: (event) => (
                  <>
                    <strong>{KINDS[event.kind] ?? event.kind}</strong>
                    <small>{event.name}</small>
                  </>
                ),
                By: ({ actor }) => (actor === "visitor" || actor === "system" ? words(actor) : "A member"),
                Outcome: ({ status }) => (
                  <Badge tone={/^[A-Z]/.test(status) ? "bad" : "good"}>
                    {status === "ok" ? "OK" : words(status.toLowerCase())}
                  </Badge>
                ),
                Tokens: (event) => count(event.input_tokens + event.output_tokens),
                Took: (event) => duration(event.latency_ms),
                When: (event) => <Time of={event.created_at} />,
              }}
            />
            <FeedPager trail={trail} next={cursor} />
          </>
        )
      }
    </Load>
  );
}
