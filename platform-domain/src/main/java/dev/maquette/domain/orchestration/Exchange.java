package dev.maquette.domain.orchestration;

import dev.maquette.domain.fetch.Dialer;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.request.Json;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The messages of one connection. A response need not name its request, so it goes to the oldest that has none. */
final class Exchange implements Dialer.Receiver {

    private record Open(String turnId, String text, long deadline, CompletableFuture<Directions> answer) {}

    private final Queue<Open> open = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<String> end = new CompletableFuture<>();
    private final Mouthpiece mouthpiece;

    Exchange(Mouthpiece mouthpiece) {
        this.mouthpiece = mouthpiece;
    }

    CompletableFuture<String> end() {
        return end;
    }

    /** Sends a request. It stays open though its asker leaves, or its response would be taken for the next one's. */
    CompletableFuture<Directions> ask(Dialer.Line line, ObjectNode body, Duration patience) {
        Open request = new Open(
                body.path("variables").path(Requests.TURN_ID).asString(""),
                body.at("/input/text").asString(""),
                System.nanoTime() + patience.toNanos(),
                new CompletableFuture<>());
        open.add(request);
        line.send(message("event", "conversationRequest").set("body", body).toString());
        if (end.isDone()) {
            ended(end.join());
        }
        return request.answer();
    }

    @Override
    public void text(Dialer.Line line, String text) {
        JsonNode message = parse(text);
        if (!message.path("kind").asString("request").equals("request")) {
            return;
        }
        String name = message.path("name").asString("");
        Optional<String> fault = obey(name, message.path("body"));
        JsonNode transaction = message.path("transaction");
        if (transaction.isNumber() || transaction.isString()) {
            ObjectNode response = message("response", name)
                    .put("status", fault.isPresent() ? -1 : 0)
                    .set("transaction", transaction);
            ObjectNode body = response.putObject("body");
            fault.ifPresent(problem -> body.put("error", problem));
            line.send(response.toString());
        }
    }

    @Override
    public void ended(String problem) {
        end.complete(problem);
        open.forEach(request -> request.answer().completeExceptionally(new FetchException(end.join())));
    }

    /** Does what the server asks, or tells why not. */
    private Optional<String> obey(String name, JsonNode body) {
        return switch (name) {
            case "conversationResponse" -> respond(body);
            case "startSpeaking" ->
                body.path("text").isString()
                        ? volunteer(Directions.read(body.path("text").asString(), body.path("variables")))
                        : Optional.of("body.text is required.");
            case "stopSpeaking" -> {
                mouthpiece.stop();
                yield Optional.empty();
            }
            default -> Optional.of("The requests are conversationResponse, startSpeaking and stopSpeaking.");
        };
    }

    private Optional<String> respond(JsonNode body) {
        Optional<Open> request = answeredBy(body);
        JsonNode text = body.at("/output/text");
        if (!text.isString()) {
            request.ifPresent(
                    asked -> asked.answer().completeExceptionally(new FetchException("answered without output.text")));
            return Optional.of("body.output.text is required.");
        }
        Directions directions = Directions.read(text.asString(), body.path("variables"));
        request.ifPresent(asked -> asked.answer().complete(directions));
        return request.isPresent() ? Optional.empty() : volunteer(directions);
    }

    private Optional<String> volunteer(Directions directions) {
        return mouthpiece.say(directions)
                ? Optional.empty()
                : Optional.of("Nobody is listening, or too much is waiting to be said.");
    }

    private Optional<Open> answeredBy(JsonNode body) {
        open.removeIf(request -> System.nanoTime() - request.deadline() > 0);
        String turnId = body.path("variables").path(Requests.TURN_ID).asString("");
        JsonNode text = body.at("/input/text");
        Optional<Open> request = Stream.of(
                        open.stream().filter(asked -> asked.turnId().equals(turnId)),
                        open.stream()
                                .filter(asked -> text.isString() && asked.text().equals(text.asString())),
                        open.stream())
                .flatMap(candidates -> candidates)
                .findFirst();
        request.ifPresent(open::remove);
        return request;
    }

    /** What is no JSON has no transaction that could be answered, and so is passed over. */
    private static JsonNode parse(String text) {
        try {
            JsonNode message = Json.MAPPER.readTree(text);
            return Json.isShallow(message, Json.DEEPEST) ? message : Json.object();
        } catch (JacksonException malformed) {
            return Json.object();
        }
    }

    private static ObjectNode message(String kind, String name) {
        return Json.object().put("category", "scene").put("kind", kind).put("name", name);
    }
}
