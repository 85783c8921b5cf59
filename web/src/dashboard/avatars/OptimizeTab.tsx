import type { Schemas } from "@maquette/sdk";
import { ArrowRight, Gauge } from "lucide";
import { useLocation } from "preact-iso";
import { useState } from "preact/hooks";
import { isOpen, type Result } from "../activity/jobs";
import { api, explain } from "../state/api";
import { useDraft } from "../state/hooks";
import { usePolling, useResource } from "../state/resource";
import { ActionButton, LinkButton } from "../ui/Button";
import { Bar, Table } from "../ui/data";
import { Cards, Select, Slider } from "../ui/fields";
import { Form } from "../ui/Form";
import { bytes, count } from "../ui/format";
import { Empty, Load } from "../ui/Load";
import { Badge, Badges, Notice } from "../ui/Notice";
import { Card } from "../ui/Page";
import { useRender } from "./render";
import { useInspection } from "./reports";

type Asset = Schemas["Asset"];

const PRESETS = {
  compatible: { title: "Compatible", text: "Opens in any program, Unity and VRM apps included." },
  web: { title: "Web", text: "Compressed geometry and WebP textures, for browsers." },
  mobile: { title: "Mobile", text: "As for the web, with fewer triangles and smaller textures." },
};

/** The job is in the address, so its result can be reloaded and shared. */
export function OptimizeTab({ avatar }: { avatar: Asset }) {
  const { path, query, route } = useLocation();
  const { values, bind } = useDraft({ preset: "web" as keyof typeof PRESETS, textures: "" });
  async function start() {
    const job = await api.optimizeAvatar({
      id: avatar.id,
      body: { preset: values.preset, texture_size: Number(values.textures) || undefined },
    });
    route(`${path}?job=${job.id}`, true);
  }
  return (
    <div class="stack">
      <Card
        title="Make a smaller copy"
        lead="The original stays as it is. The result is drawn beside it, and any step that would show is left out."
      >
        <Form verb="Optimize" action={start}>
          <Cards bare label="Preset" options={PRESETS} {...bind("preset")} />
          <details>
            <summary>More options</summary>
            <Select
              label="Longest side of a texture"
              options={[["", "As the preset has it"], "256", "512", "1024", "2048", "4096"]}
              {...bind("textures")}
            />
          </details>
        </Form>
      </Card>
      {query.job ? (
        <Run key={query.job} avatar={avatar} id={query.job} />
      ) : (
        <Empty icon={Gauge} title={`${bytes(avatar.size_bytes)} today`}>
          Choose a preset to see the sizes and pictures before and after.
        </Empty>
      )}
    </div>
  );
}

function Run({ avatar, id }: { avatar: Asset; id: string }) {
  const job = useResource(["job", id], () => api.getJob({ id }));
  usePolling(job, job.data !== undefined && isOpen(job.data), 1);
  const cancel = async () => {
    await api.cancelJob({ id });
    job.reload();
  };
  return (
    <Load of={job}>
      {({ status, progress, result, error }) => {
        if (status === "succeeded") return <Outcome avatar={avatar} result={result as Result} />;
        if (status === "failed") return <Notice tone="bad">{error?.message}</Notice>;
        if (status === "cancelled") return <Notice>The optimization was cancelled.</Notice>;
        return (
          <Card
            title={status === "queued" ? "Waiting for a worker" : "Optimizing"}
            actions={<ActionButton action={cancel}>Cancel</ActionButton>}
          >
            <Bar label="Optimization" share={progress || undefined} />
          </Card>
        );
      }}
    </Load>
  );
}

function Outcome({ avatar, result }: { avatar: Asset; result: Result }) {
  const copy = { id: result.avatar_id, version: 1 };
  const reports = [useInspection(avatar).data, useInspection(copy).data];
  const change = Math.round(100 * (1 - result.size_after / result.size_before));
  const rows = [
    ["File", bytes(result.size_before), bytes(result.size_after)],
    ["Triangles", ...reports.map((report) => report && count(report.counts.triangles))],
    ["Vertices", ...reports.map((report) => report && count(report.counts.vertices))],
    ["Texture memory", ...reports.map((report) => report && bytes(report.texture_memory_bytes))],
  ];
  return (
    <div class="split">
      <Card>
        <Comparison before={avatar.id} after={copy.id} />
      </Card>
      <Card
        title={change > 0 ? `${change}% smaller` : "No smaller"}
        lead={`The pictures differ by ${result.difference.toFixed(2)} of 255 in the worst view.`}
      >
        <Table
          dense
          rows={rows}
          columns={{ Figure: (row) => row[0], Before: (row) => row[1], After: (row) => row[2] }}
        />
        <Badges of={result.steps} />
        {result.warnings.map((warning) => (
          <Notice key={warning} tone="warn">
            {warning}
          </Notice>
        ))}
        <LinkButton look="primary" icon={ArrowRight} href={`/dashboard/avatars/${copy.id}`}>
          Open the copy
        </LinkButton>
      </Card>
    </div>
  );
}

function Comparison(ids: { before: string; after: string }) {
  const [at, setAt] = useState(50);
  const before = useRender({ id: ids.before, format: "webp", query: { size: 768, quality: 100 } });
  const after = useRender({ id: ids.after, format: "webp", query: { size: 768, quality: 100 } });
  const error = before.error ?? after.error;
  if (error !== undefined) return <Notice tone="bad">{explain(error)}</Notice>;
  return (
    <>
      <div class="compare" style={{ "--at": `${at}%` }} aria-busy={before.busy || after.busy}>
        {before.url && <img src={before.url} alt="Before optimizing" />}
        <div class="after">{after.url && <img src={after.url} alt="After optimizing" />}</div>
        <Badge>Before</Badge>
        <Badge>After</Badge>
      </div>
      <Slider bare label="Where before meets after" min={0} max={100} value={at} onChange={setAt} />
    </>
  );
}
