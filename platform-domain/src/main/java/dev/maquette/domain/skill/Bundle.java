package dev.maquette.domain.skill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.text.Folding;
import dev.maquette.domain.text.FrontMatter;
import dev.maquette.domain.text.PlainText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A skill's files, read and checked. Its hash is of their text, so it is the same however they were saved or packed. */
record Bundle(
        String name,
        String description,
        String instructions,
        List<SkillTool> tools,
        @Nullable String handlers,
        String sha256) {
    static final String GUIDE = "SKILL.md";
    static final String TOOLS = "tools.json";
    static final String HANDLERS = "handlers.js";
    static final List<String> FILES = List.of(GUIDE, TOOLS, HANDLERS);
    static final int MOST_FILE_BYTES = 128 << 10;

    private static final Pattern FRONT =
            Pattern.compile("(?s)\\A\\s*---[ \\t]*\\n(.*?)\\n(?:---|\\.\\.\\.)[ \\t]*(?:\\n|\\z)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+[ \\t]+(.+)$");

    /** Reads files by their names in {@link #FILES}. */
    static Bundle of(Map<String, byte[]> files) {
        Map<String, String> texts = new HashMap<>();
        StringBuilder sums = new StringBuilder();
        for (String file : FILES) {
            byte[] bytes = files.get(file);
            if (bytes != null) {
                if (bytes.length > MOST_FILE_BYTES) {
                    throw tooLarge(file);
                }
                String text = PlainText.decode("file", file, bytes, UTF_8, "Save it as UTF-8")
                        .replaceAll("\\r\\n?", "\n");
                texts.put(file, text);
                sums.append(Tokens.hash(text)).append("  ").append(file).append('\n');
            }
        }
        String guide = texts.getOrDefault(GUIDE, "");
        if (guide.isBlank()) {
            throw Refusal.invalid(GUIDE, "is required: it names the skill and tells the model how to use it");
        }
        Matcher front = FRONT.matcher(guide);
        boolean hasFront = front.find();
        String body = (hasFront ? guide.substring(front.end()) : guide).strip();
        FrontMatter fields = FrontMatter.of(hasFront && !front.group(1).isBlank() ? front.group(1) : "{}");
        return new Bundle(
                name(fields.text("name"), body),
                Prompt.clip(
                        Objects.requireNonNullElse(fields.text("description"), "")
                                .strip()
                                .replace('\0', ' '),
                        1024),
                body,
                SkillTool.parse(texts.getOrDefault(TOOLS, "[]")),
                texts.get(HANDLERS),
                Tokens.hash(sums.toString()));
    }

    static Refusal tooLarge(String file) {
        return new Refusal(ErrorCode.PAYLOAD_TOO_LARGE, file + " is larger than 128 KiB, the most for a skill's file.");
    }

    private static String name(@Nullable String given, String body) {
        Matcher heading = HEADING.matcher(body);
        String title = given != null ? given : heading.find() ? heading.group(1) : "";
        String name = Folding.fold(title).replaceAll("[^a-z0-9_]+", "-").replaceAll("^-|-$", "");
        if (name.isEmpty() || name.length() > 64) {
            throw Refusal.invalid(
                    GUIDE,
                    "must name the skill in its front matter, in up to 64 Latin letters and digits, as in \"name: weather\"");
        }
        return name;
    }
}
