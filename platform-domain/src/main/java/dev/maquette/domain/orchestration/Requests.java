package dev.maquette.domain.orchestration;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.speech.Sentences;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes the body of a {@code conversationRequest}. */
public final class Requests {

    static final String TURN_ID = "Turn_Id";

    /** The variables that we set. A server that sends them back does not change them. */
    static final List<String> OURS =
            List.of(TURN_ID, "Conversation_History", "Conversation_Id", "Agent_Id", "Subject", "Is_Visitor");

    private static final int MOST_TURNS = 10;
    private static final int MOST_CHARACTERS = 16_000;

    private Requests() {}

    /**
     * Gives a request.
     *
     * @param text what the user said; empty to ask for a greeting
     * @param earlier the messages before that
     * @param answerAt the place in the conversation that the answer will have
     * @param cuts the interrupted answers, by their places
     */
    public static ObjectNode body(
            Transcripts.Transcript conversation,
            String text,
            List<Message> earlier,
            int answerAt,
            Map<Integer, List<Utterance>> cuts) {
        ObjectNode body = Json.object().put("personaId", 1);
        body.putObject("input").put("text", text);
        if (text.isEmpty()) {
            body.putObject("optionalArgs").put("kind", "init");
        }
        int first = answerAt - earlier.size() - (text.isEmpty() ? 0 : 1);
        body.putObject("variables")
                .put(TURN_ID, turnId(conversation.id(), answerAt))
                .put("Conversation_Id", conversation.id())
                .put("Agent_Id", conversation.audience().agentId())
                .put("Subject", conversation.audience().subject())
                .set("Conversation_History", history(conversation.id(), earlier, first, cuts));
        return body;
    }

    /** Gives the newest turns that fit, the newest first. An answer with no question before it is a turn of its own. */
    private static ArrayNode history(
            String conversationId, List<Message> messages, int first, Map<Integer, List<Utterance>> cuts) {
        ArrayNode turns = Json.MAPPER.createArrayNode();
        int characters = 0;
        int index = messages.size() - 1;
        while (index >= 0 && turns.size() < MOST_TURNS) {
            boolean answered = !messages.get(index).from(Message.USER);
            int answerAt = first + index + (answered ? 0 : 1);
            String answer = answered ? messages.get(index--).content() : "";
            String asked = index >= 0 && messages.get(index).from(Message.USER)
                    ? messages.get(index--).content()
                    : "";
            ObjectNode turn = turn(asked, Objects.requireNonNullElseGet(cuts.get(answerAt), () -> whole(answer)))
                    .put("turnId", turnId(conversationId, answerAt));
            characters += turn.toString().length();
            if (characters > MOST_CHARACTERS) {
                break;
            }
            turns.add(turn);
        }
        return turns;
    }

    private static List<Utterance> whole(String answer) {
        return Sentences.of(answer).stream()
                .map(sentence -> new Utterance(sentence, sentence))
                .toList();
    }

    private static ObjectNode turn(String asked, List<Utterance> answer) {
        ObjectNode turn = Json.object().put("isCompleted", true).put("status", 0);
        turn.putObject("input").put("text", asked);
        ArrayNode output = turn.putArray("output");
        for (Utterance utterance : answer) {
            ObjectNode said = output.addObject()
                    .put("isFinal", true)
                    .put("spokenText", utterance.spoken())
                    .put("text", utterance.text());
            if (!utterance.isWhole()) {
                said.put("isInterrupted", true);
            }
        }
        return turn;
    }

    private static String turnId(String conversationId, int answerAt) {
        return UUID.nameUUIDFromBytes((conversationId + " " + answerAt).getBytes(UTF_8))
                .toString();
    }
}
