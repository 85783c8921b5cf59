package dev.maquette.api.live;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestSocket;
import dev.maquette.domain.request.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** An agent, and a key that drives it. */
record Driven(Client owner, Client key, String id) {
    static Driven agent(String visibility) {
        Client owner = Client.register();
        String id = owner.post("/api/agents", Map.of("name", "Aria", "visibility", visibility))
                .expect(201)
                .text("/id");
        return new Driven(owner, owner.key("agents:read", "agents:write"), id);
    }

    /** Reads JSON that is written with single quotes. */
    static JsonNode json(String text) {
        return Json.MAPPER.readTree(text.replace('\'', '"'));
    }

    static Client onReplica(Client client) {
        try {
            return client.on(TestServer.get().replicaUrl());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String path(String rest) {
        return "/api/agents/" + id + rest;
    }

    Answer post(String route, String body) {
        return key.post(path(route), json(body));
    }

    JsonNode push(String body) {
        return post("/state", body).expect(200).json();
    }

    JsonNode state() {
        return key.get(path("/state")).expect(200).json();
    }

    String token(Client maker, String body) {
        return "?token="
                + maker.post(path("/live-tokens"), json(body)).expect(201).text("/token");
    }

    /** Gives a viewer who has had the snapshot. */
    TestSocket viewer(Client who, String query) {
        TestSocket viewer = who.socket(path("/ws/viewer" + query));
        viewer.next("history");
        return viewer;
    }

    TestSocket viewer() {
        return viewer(key, "");
    }

    TestSocket driver() {
        return key.socket(path("/ws/agent"));
    }
}
