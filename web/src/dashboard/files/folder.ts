const partsOf = (path: string) => path.normalize().toLowerCase().split(/[/\\]/).filter(Boolean);

/** The last part of a path. A file from a folder or a ZIP has its whole path as its name. */
export const baseName = (path: string) => path.replace(/^.*[/\\]/s, "");

function unescaped(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** Finds the file that a model names: of those with that name, the one whose path fits best. */
export function findFile(files: File[], model: File, uri: string): File | undefined {
  const folder = partsOf(model.name).slice(0, -1);
  const wanted = [uri, unescaped(uri)].map((spelling) =>
    partsOf(spelling)
      .reduce((path, part) => (part === ".." ? path.slice(0, -1) : part === "." ? path : [...path, part]), folder)
      .toReversed(),
  );
  const fit = ({ name }: File) => {
    const parts = partsOf(name).reverse();
    return Math.max(...wanted.map((path) => [...path, ""].findIndex((part, at) => part !== parts[at])));
  };
  return files.filter((file) => fit(file) > 0).sort((one, other) => fit(other) - fit(one))[0];
}
