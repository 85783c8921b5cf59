/** Bold and code are all the Markdown that a bubble shows. They become elements, so nothing is ever parsed as HTML. */
export function runsOf(message: string): { tag?: "strong" | "code"; text: string }[] {
  return message.split(/(\*\*[^*\n]+\*\*|`[^`\n]+`)/).map((part, i) => {
    if (i % 2 === 0) return { text: part };
    return part.startsWith("`") ? { tag: "code", text: part.slice(1, -1) } : { tag: "strong", text: part.slice(2, -2) };
  });
}
