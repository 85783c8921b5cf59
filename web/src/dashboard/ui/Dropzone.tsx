import { CloudUpload } from "lucide";
import { useEffect, useState } from "preact/hooks";
import { droppedFiles } from "../files/dropped";
import { explain } from "../state/api";
import { Emblem } from "./Icon";
import { toast } from "./toast";

/** The handlers that let an element take dropped files and folders, and whether some hang over it. */
function useDrop(onFiles: (files: File[]) => void) {
  const [over, setOver] = useState(false);
  const handlers = {
    onDragOver(event: DragEvent) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(true);
    },
    onDragLeave: () => setOver(false),
    onDrop(event: DragEvent) {
      setOver(false);
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      event.stopPropagation();
      droppedFiles(event.dataTransfer).then(onFiles, (error: unknown) => toast(explain(error), "bad"));
    },
  };
  return { over, handlers };
}

/** Lets the whole window take a drop: one that missed its mark would make the browser leave the page. */
export function useWindowDrop(onFiles: (files: File[]) => void): void {
  const { handlers } = useDrop(onFiles);
  useEffect(() => {
    const listening = new AbortController();
    addEventListener("dragover", handlers.onDragOver, { signal: listening.signal });
    addEventListener("drop", handlers.onDrop, { signal: listening.signal });
    return () => listening.abort();
  });
}

interface Props {
  title: string;
  hint: string;
  multiple?: boolean;
  onFiles: (files: File[]) => void;
}

/** It filters by no extension: the content decides what a file is. */
export function Dropzone({ title, hint, multiple, onFiles }: Props) {
  const { over, handlers } = useDrop(onFiles);
  const chosen = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    if (input.files?.length) onFiles([...input.files]);
    input.value = "";
  };
  return (
    <label class={over ? "dropzone over" : "dropzone"} {...handlers}>
      <input class="unseen" type="file" multiple={multiple} onChange={chosen} />
      <Emblem of={CloudUpload} />
      <strong>{title}</strong>
      <small>{hint}</small>
    </label>
  );
}
