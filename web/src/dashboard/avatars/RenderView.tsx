import { explain } from "../state/api";
import { Button } from "../ui/Button";
import { bytes } from "../ui/format";
import { Badge, Notice } from "../ui/Notice";
import type { useRender } from "./render";

/** A render as it arrives, with what could not be applied. The last picture stays meanwhile. */
export function RenderView({
  render,
  name,
  bare,
}: {
  render: ReturnType<typeof useRender>;
  name: string;
  bare?: true;
}) {
  const { blob, url, busy, error } = render;
  const note = busy ? "Rendering…" : !bare && blob && error === undefined && bytes(blob.size);
  return (
    <>
      <div class={bare ? "stage" : "stage chequered"} aria-busy={busy}>
        {url &&
          (blob?.type === "video/mp4" ? (
            <video src={url} controls loop muted autoplay aria-label="The rendered video" />
          ) : (
            <img src={url} alt={`A render of ${name}`} />
          ))}
        {note && <Badge>{note}</Badge>}
        {error !== undefined && (
          <Notice tone="bad">
            {explain(error)} <Button onClick={render.retry}>Try again</Button>
          </Notice>
        )}
      </div>
      {render.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
    </>
  );
}
