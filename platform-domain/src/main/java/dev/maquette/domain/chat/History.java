package dev.maquette.domain.chat;

import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Prompt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A conversation's recent messages, cut to whole turns and put in the order that providers insist on. */
final class History {
    private static final String NO_RESULT = "The tool gave no result.";

    private final List<Message> messages;

    History(List<Message> stored) {
        this.messages = new ArrayList<>(stored);
    }

    void add(Message message) {
        messages.add(message);
    }

    List<Message> messages() {
        return List.copyOf(messages);
    }

    int size() {
        return messages.size();
    }

    /** Gives the user's last two messages, as a short answer means little without the one before. */
    String topic() {
        List<String> said = messages.stream()
                .filter(message -> message.from(Message.USER))
                .map(Message::content)
                .toList();
        if (said.isEmpty()) {
            return "";
        }
        return said.size() > 1 && said.getLast().length() < 20
                ? said.get(said.size() - 2) + "\n" + said.getLast()
                : said.getLast();
    }

    /** Counts the model's answers since the user last spoke. */
    int rounds() {
        return (int) messages.stream()
                .skip(turnStart(messages.size()))
                .filter(message -> message.from(Message.ASSISTANT))
                .count();
    }

    /** Gives the calls of the model's last answer that still lack a result, unless the user has spoken since. */
    List<Message.ToolCall> waiting() {
        Set<String> answered = new HashSet<>();
        for (Message message : messages.reversed()) {
            if (!message.from(Message.TOOL)) {
                return message.toolCalls().stream()
                        .filter(call -> !answered.contains(call.id()))
                        .toList();
            }
            message.toolResults().forEach(result -> answered.add(result.id()));
        }
        return List.of();
    }

    /** Gives the tokens of the turn that is under way, which is never cut. */
    int turnTokens() {
        return tokens(turnStart(messages.size()), messages.size());
    }

    /** Counts the messages, from the end, of the whole turns that fit. */
    int fitting(int tokens) {
        int start = turnStart(messages.size());
        int left = tokens - turnTokens();
        while (start > 0) {
            int earlier = turnStart(start);
            left -= tokens(earlier, start);
            if (left < 0) {
                break;
            }
            start = earlier;
        }
        return messages.size() - start;
    }

    /** Gives the turns that fit: the user first, no speaker twice in a row, and one result straight after each call. */
    List<Message> window(int tokens) {
        int current = turnStart(messages.size());
        List<Message> window = new ArrayList<>();
        for (int index = messages.size() - fitting(tokens); index < messages.size(); index++) {
            Message message = index < current ? messages.get(index).withoutReasoning() : messages.get(index);
            if (message.from(Message.TOOL)) {
                continue;
            }
            if (window.isEmpty() && !message.from(Message.USER)) {
                window.add(Message.said(Message.USER, "(The conversation begins.)"));
            }
            if (!window.isEmpty() && window.getLast().from(message.role())) {
                String both = window.removeLast().content() + "\n\n" + message.content();
                message = new Message(message.role(), both, message.toolCalls(), List.of(), message.reasoning());
            }
            window.add(message);
            if (!message.toolCalls().isEmpty()) {
                window.add(resultsOf(index));
            }
        }
        return window;
    }

    private Message resultsOf(int index) {
        Map<String, Message.ToolResult> given = new HashMap<>();
        messages.stream()
                .skip(index + 1L)
                .takeWhile(message -> message.from(Message.TOOL))
                .forEach(message -> message.toolResults().forEach(result -> given.putIfAbsent(result.id(), result)));
        return Message.results(messages.get(index).toolCalls().stream()
                .map(call -> given.getOrDefault(call.id(), new Message.ToolResult(call.id(), NO_RESULT, true)))
                .toList());
    }

    /** Finds the user's last message before an index. */
    private int turnStart(int before) {
        int index = before - 1;
        while (index > 0 && !messages.get(index).from(Message.USER)) {
            index--;
        }
        return Math.max(index, 0);
    }

    private int tokens(int from, int to) {
        return messages.subList(from, to).stream()
                .mapToInt(message -> Prompt.tokens(message.withoutReasoning()))
                .sum();
    }
}
