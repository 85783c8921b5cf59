const MOST_FILES = 10_000;

async function gather(entry: FileSystemEntry, into: File[]): Promise<void> {
  if (into.length > MOST_FILES) throw new Error("That folder has more than 10,000 files.");
  if (entry.isFile) {
    const file = await new Promise<File>((done, failed) => (entry as FileSystemFileEntry).file(done, failed));
    into.push(new File([file], entry.fullPath.slice(1)));
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done, failed) => reader.readEntries(done, failed));
    if (batch.length === 0) return;
    for (const child of batch) if (!child.name.startsWith(".")) await gather(child, into);
  }
}

/** The files of a drop. Those of a folder have their path as their name, and its hidden ones are left out. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some((entry) => entry.isDirectory)) return [...files];
  const all: File[] = [];
  for (const entry of entries) await gather(entry, all);
  if (all.length === 0) throw new Error("That folder is empty.");
  return all;
}
