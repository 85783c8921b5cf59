import { Check, Copy } from "lucide";
import { useRef, useState } from "preact/hooks";
import { Button } from "./Button";

/** Text to take away, with a button that copies it. A `brief` one shows only its start. */
export function Snippet({ label, text, brief }: { label: string; text: string; brief?: boolean }) {
  const [copied, setCopied] = useState(false);
  const shown = useRef<HTMLPreElement>(null);
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
      setTimeout(() => setCopied(false), 1800);
    } catch {
      // A page that is served over plain HTTP has no clipboard: the user copies the selection.
      if (shown.current) getSelection()?.selectAllChildren(shown.current);
    }
  }
  return (
    <div class="field" role="group" aria-label={label}>
      <span class="label">{label}</span>
      <div class={brief ? "snippet brief" : "snippet"}>
        <pre ref={shown}>{text}</pre>
        <Button icon={copied ? Check : Copy} label={`Copy: ${label}`} onClick={() => void copy()} />
      </div>
      <span class="unseen" role="status">
        {copied && "Copied"}
      </span>
    </div>
  );
}

export function saveFile(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
