package dev.maquette.domain.memory;

import dev.maquette.domain.text.Folding;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** An agent's memories, ready to be written out as files. */
public final class MemoryExport {
    private static final int LONGEST_TITLE = 80;

    private final Iterable<Memory> memories;
    private final Format format;

    /** A ZIP with a file for each memory and an index, or one Markdown file. */
    enum Format {
        ZIP,
        MD;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    MemoryExport(Iterable<Memory> memories, Format format) {
        this.memories = memories;
        this.format = format;
    }

    public String extension() {
        return format.toString();
    }

    public String contentType() {
        return format == Format.ZIP ? "application/zip" : "text/markdown; charset=UTF-8";
    }

    public void writeTo(OutputStream out) throws IOException {
        if (format == Format.ZIP) {
            writeArchive(out);
            return;
        }
        for (Memory memory : memories) {
            out.write((Markdown.write(memory) + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Finishes the archive only when all went well, so that a failure cannot pass for a smaller store. */
    private void writeArchive(OutputStream out) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(out);
        Map<MemoryType, StringBuilder> index = new TreeMap<>();
        Set<String> taken = new HashSet<>();
        for (Memory memory : memories) {
            String title = title(memory);
            String stem = memory.type() + "/" + slug(memory.clientId() == null ? title : memory.clientId());
            // A slug has no dot, so a numbered name is never taken.
            String path = (taken.add(stem) ? stem : stem + "." + memory.revision()) + ".md";
            put(zip, path, Markdown.write(memory));
            index.computeIfAbsent(memory.type(), type -> new StringBuilder("\n## " + type + "\n\n"))
                    .append("- [")
                    .append(title.replaceAll("[\\\\\\[\\]<>`*_&]", "\\\\$0"))
                    .append("](")
                    .append(path)
                    .append(")\n");
        }
        put(zip, "MEMORY.md", "# Memory\n" + String.join("", index.values()));
        zip.close();
    }

    private static void put(ZipOutputStream zip, String path, String text) throws IOException {
        zip.putNextEntry(new ZipEntry(path));
        zip.write(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String title(Memory memory) {
        String text = Objects.requireNonNullElse(memory.name(), memory.content())
                .replaceAll("[\\s\\p{Cc}\\p{Z}]+", " ")
                .strip();
        return text.codePointCount(0, text.length()) <= LONGEST_TITLE
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_TITLE)) + "…";
    }

    /** Gives a name that every file system takes. */
    private static String slug(String text) {
        String words = Folding.fold(text).replaceAll("[^a-z0-9_]+", "-");
        String slug = words.substring(0, Math.min(words.length(), 48)).replaceAll("^-|-$", "");
        return slug.isEmpty() ? "memory" : slug.matches("con|prn|aux|nul|(com|lpt)\\d") ? slug + "_" : slug;
    }
}
