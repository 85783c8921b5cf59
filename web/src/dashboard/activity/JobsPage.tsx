import type { Schemas } from "@maquette/sdk";
import { ListChecks, RefreshCw } from "lucide";
import { useState } from "preact/hooks";
import { api } from "../state/api";
import { usePolling } from "../state/resource";
import { atLeast } from "../state/session";
import { ActionButton, Button } from "../ui/Button";
import { Bar, Table, Time } from "../ui/data";
import { Select } from "../ui/fields";
import { bytes, duration, plural, words } from "../ui/format";
import { Listing, useList } from "../ui/Listing";
import { Empty } from "../ui/Load";
import { Status } from "../ui/Notice";
import { Page } from "../ui/Page";
import { isOpen, type Result } from "./jobs";

type Job = Schemas["Job"];

const KINDS: Record<string, string> = { process: "Read an upload", playback: "Prepare the live view" };

export function JobsPage() {
  const [status, setStatus] = useState<Job["status"] | "">("");
  const list = useList(["jobs", status], 20, (query) =>
    api.listJobs({ query: { ...query, status: status || undefined } }),
  );
  usePolling(list, list.data?.jobs.some(isOpen) ?? false);
  const cancel = ({ id }: Job) => api.cancelJob({ id }).finally(list.reload);
  return (
    <Page
      title="Jobs"
      lead="What workers have done for this workspace in the last seven days."
      actions={
        <>
          <Select
            bare
            label="Status"
            options={[["", "Every status"], "queued", "running", "succeeded", "failed", "cancelled"]}
            value={status}
            onChange={setStatus}
          />
          <Button icon={RefreshCw} label="Refresh" onClick={list.reload} />
        </>
      }
    >
      <Listing
        of={list}
        card
        empty={
          <Empty icon={ListChecks} title={`No ${status} jobs`}>
            Uploads, renders and optimizations appear here as they run.
          </Empty>
        }
      >
        {({ jobs }) => (
          <Table
            rows={jobs}
            columns={{
              Job: (job) => (
                <>
                  <strong>{KINDS[job.kind] ?? words(job.kind)}</strong>
                  <small>
                    <code>{job.id}</code>
                  </small>
                </>
              ),
              Status: (job) => <Status of={job.status} />,
              Result: outcome,
              Took: ({ started_at: from, finished_at: to }) =>
                from && to && duration(Date.parse(to) - Date.parse(from)),
              Queued: (job) => <Time of={job.created_at} />,
            }}
            actions={(job) =>
              isOpen(job) &&
              atLeast("editor") && (
                <ActionButton label={`Cancel ${job.id}`} action={() => cancel(job)}>
                  Cancel
                </ActionButton>
              )
            }
          />
        )}
      </Listing>
    </Page>
  );
}

function outcome(job: Job) {
  if (job.status === "running") return <Bar label={`Progress of ${job.id}`} share={job.progress} />;
  if (job.status !== "succeeded") return job.error?.message;
  if (job.kind === "playback") return bytes((job.result as Result).size_bytes);
  if (job.kind === "render") {
    const { url, width, height, frames, size_bytes: size } = job.result as Result;
    return (
      <a href={url} target="_blank">
        {width} × {height}
        {frames > 1 && `, ${plural(frames, "frame")}`}, {bytes(size)}
      </a>
    );
  }
  if (job.result?.animation_id) return <a href="/dashboard/animations">Open the animations</a>;
  const { avatar_id: id, size_before: before, size_after: after } = job.result ?? {};
  return (
    id && (
      <a href={`/dashboard/avatars/${id}`}>
        {before && after ? `${bytes(before)} to ${bytes(after)}` : "Open the avatar"}
      </a>
    )
  );
}
