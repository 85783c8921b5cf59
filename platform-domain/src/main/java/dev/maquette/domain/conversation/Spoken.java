package dev.maquette.domain.conversation;

import dev.maquette.domain.llm.Message;
import java.util.ArrayList;
import java.util.List;

/** Finds how far into an answer its speaker had come. */
final class Spoken {

    private Spoken() {}

    /**
     * Cuts the agent's messages after the spoken words, which may lack spaces and marks that the written ones have. Its
     * uses of tools stay, as they did happen.
     */
    static List<Message> cut(List<Message> messages, String spoken) {
        String heard = spoken.replaceAll("(?U)\\s", "");
        int found = 0;
        List<Message> kept = new ArrayList<>();
        for (Message message : messages) {
            if (!message.from(Message.ASSISTANT)) {
                kept.add(message);
                continue;
            }
            String written = message.content();
            int end = 0;
            for (; end < written.length() && found < heard.length(); end++) {
                found += written.charAt(end) == heard.charAt(found) ? 1 : 0;
            }
            String said = written.substring(0, end).strip();
            if (!said.isEmpty() || !message.toolCalls().isEmpty()) {
                kept.add(Message.answer(said, message.toolCalls(), null));
            }
        }
        return kept;
    }
}
