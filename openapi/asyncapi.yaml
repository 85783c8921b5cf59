asyncapi: 3.0.0
info:
  title: Maquette's sockets
  version: 0.1.0
  description: |
    Messages are JSON objects in text frames. A later release may add types and members: pass over what you do not know.

    A refused handshake has a status and a body as in the REST API, and a plain GET of the same URL gives that body too.
    We close with 1001 when the server stops, 1009 after a message that is too large, 1011 or 1013 when the server or a
    store fails, 4401, 4403 or 4404 when the right to the socket has ended, 4408 when a peer is too slow or silent, and
    4429 after a flood.
  contact:
    name: The operator of this instance
defaultContentType: application/json
servers:
  instance:
    host: localhost:8080
    protocol: ws
    description: This instance.
    security:
      - $ref: "#/components/securitySchemes/bearer"
      - $ref: "#/components/securitySchemes/token"
channels:
  viewer:
    address: /api/agents/{id}/ws/viewer
    description: Follows an agent. A public or unlisted one needs no credential, and a private one `agents:read`.
    parameters:
      id: { $ref: "#/components/parameters/id" }
    messages:
      state: { $ref: "#/components/messages/state" }
      history: { $ref: "#/components/messages/history" }
      audioSeq: { $ref: "#/components/messages/audioSeq" }
      audio: { $ref: "#/components/messages/audio" }
      audioDone: { $ref: "#/components/messages/audioDone" }
      ping: { $ref: "#/components/messages/ping" }
      pong: { $ref: "#/components/messages/pong" }
      error: { $ref: "#/components/messages/error" }
  agent:
    address: /api/agents/{id}/ws/agent
    description: Drives an agent, and needs `agents:write`. Messages are carried out in order.
    parameters:
      id: { $ref: "#/components/parameters/id" }
    messages:
      push: { $ref: "#/components/messages/push" }
      speak: { $ref: "#/components/messages/speak" }
      chunk: { $ref: "#/components/messages/chunk" }
      binaryChunk: { $ref: "#/components/messages/binaryChunk" }
      endAudio: { $ref: "#/components/messages/endAudio" }
      ping: { $ref: "#/components/messages/ping" }
      ack: { $ref: "#/components/messages/ack" }
      pong: { $ref: "#/components/messages/pong" }
      error: { $ref: "#/components/messages/error" }
operations:
  toViewer:
    action: send
    summary: A snapshot and the history, then every later message with no gap or repeat.
    channel: { $ref: "#/channels/viewer" }
    messages:
      - $ref: "#/channels/viewer/messages/state"
      - $ref: "#/channels/viewer/messages/history"
      - $ref: "#/channels/viewer/messages/audioSeq"
      - $ref: "#/channels/viewer/messages/audio"
      - $ref: "#/channels/viewer/messages/audioDone"
      - $ref: "#/channels/viewer/messages/pong"
      - $ref: "#/channels/viewer/messages/error"
  fromViewer:
    action: receive
    summary: A viewer only listens.
    channel: { $ref: "#/channels/viewer" }
    messages:
      - $ref: "#/channels/viewer/messages/ping"
  toAgent:
    action: send
    summary: Answers and errors.
    channel: { $ref: "#/channels/agent" }
    messages:
      - $ref: "#/channels/agent/messages/ack"
      - $ref: "#/channels/agent/messages/pong"
      - $ref: "#/channels/agent/messages/error"
  fromAgent:
    action: receive
    summary: What the routes /state, /speak, /audio and /audio-done take.
    channel: { $ref: "#/channels/agent" }
    messages:
      - $ref: "#/channels/agent/messages/push"
      - $ref: "#/channels/agent/messages/speak"
      - $ref: "#/channels/agent/messages/chunk"
      - $ref: "#/channels/agent/messages/binaryChunk"
      - $ref: "#/channels/agent/messages/endAudio"
      - $ref: "#/channels/agent/messages/ping"
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: An API key, an OAuth access token or a visitor token.
    token:
      type: httpApiKey
      in: query
      name: token
      description: For browsers, a token from `POST /api/agents/{id}/live-tokens`, or a visitor token.
  parameters:
    id:
      description: The agent's id.
  messages:
    state:
      summary: The whole state, after a push or as a snapshot.
      payload: { $ref: "#/components/schemas/State" }
    history:
      summary: Follows a snapshot, with the states after the last 200 pushes, oldest first.
      payload:
        type: object
        required: [type, entries, count]
        properties:
          type: { const: history }
          entries: { type: array, maxItems: 200, items: { $ref: "#/components/schemas/State" } }
          count: { type: integer }
    audioSeq:
      summary: A new audio sequence begins. Stop playing the last.
      payload:
        type: object
        required: [type, seq]
        properties:
          type: { const: audio-seq }
          seq: { $ref: "#/components/schemas/Sequence" }
    audio:
      summary: At most 5 s of a sequence. A viewer who joins during one gets the rest, with no `audio-seq` before it.
      payload:
        type: object
        required: [type, seq, format, data, offset, duration, visemes]
        properties:
          type: { const: audio }
          seq: { $ref: "#/components/schemas/Sequence" }
          format: { const: wav }
          data: { type: string, contentEncoding: base64, description: A WAV file of mono PCM16. }
          offset: { type: number, minimum: 0, description: Seconds from the start of the sequence. }
          duration: { type: number, exclusiveMinimum: 0, description: Seconds. }
          visemes: { $ref: "#/components/schemas/Visemes" }
    audioDone:
      summary: The sequence has no more audio. Play what you have to its end.
      payload:
        type: object
        required: [type, seq]
        properties:
          type: { const: audio-done }
          seq: { $ref: "#/components/schemas/Sequence" }
          code: { type: string, description: Why a text could not be said to its end. }
    push:
      summary: Merges into the state. `reset` clears it, and stops any audio.
      payload:
        allOf:
          - $ref: "#/components/schemas/Change"
          - properties:
              type: { enum: [state, reset], default: state }
    speak:
      summary: Turns the state to `speaking`, starts an audio sequence, and says `text` aloud. It is always acknowledged.
      payload:
        allOf:
          - $ref: "#/components/schemas/Change"
          - required: [type]
            properties:
              type: { const: speak }
              synthesize: { type: boolean, default: true, description: "`false` if you send the text's audio yourself." }
              provider: { enum: [elevenlabs, openai, espeak] }
              voice: { type: string }
              speed: { type: number, minimum: 0.25, maximum: 4 }
              sample_rate: { $ref: "#/components/schemas/SampleRate" }
    chunk:
      summary: At most 4 MiB and 60 s of audio. PCM16 may be cut anywhere.
      payload:
        type: object
        required: [type, data]
        properties:
          type: { const: audio }
          id: { $ref: "#/components/schemas/Id" }
          seq: { $ref: "#/components/schemas/Sequence" }
          data: { type: string, contentEncoding: base64, description: "A WAV file, or mono little-endian PCM16." }
          format: { enum: [wav, pcm16], description: "Unless given, the bytes tell." }
          sample_rate: { $ref: "#/components/schemas/SampleRate" }
    binaryChunk:
      summary: A binary frame is a chunk of this socket's last `speak`; a WAV file, or PCM16 at its `sample_rate`.
      contentType: application/octet-stream
      payload: { type: string, format: binary }
    endAudio:
      summary: Ends a sequence, or the present one.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: audio-done }
          id: { $ref: "#/components/schemas/Id" }
          seq: { $ref: "#/components/schemas/Sequence" }
    ack:
      summary: A message with an `id`, or a `speak`, was carried out.
      payload:
        type: object
        required: [type, seq]
        properties:
          type: { const: ack }
          id: { $ref: "#/components/schemas/Id" }
          seq: { type: integer, description: The state's after a push; otherwise the audio sequence's. }
    ping:
      summary: For browsers, which cannot send a ping frame.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: ping }
          id: { $ref: "#/components/schemas/Id" }
    pong:
      summary: Answers `ping`.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: pong }
          id: { $ref: "#/components/schemas/Id" }
    error:
      summary: A message was refused, or the socket is about to close.
      payload:
        type: object
        required: [type, code, error]
        properties:
          type: { const: error }
          id: { $ref: "#/components/schemas/Id" }
          code: { type: string, description: As in the REST API. }
          error: { type: string, description: What is wrong and how to mend it. }
          details:
            type: array
            items:
              type: object
              required: [path, message]
              properties:
                path: { type: string }
                message: { type: string }
          retry_after: { type: integer, description: Seconds. }
  schemas:
    Id:
      description: Yours to choose. The answer or the error repeats it.
      type: [string, number]
      maxLength: 100
    Sequence:
      description: An audio sequence's number, which has nothing to do with the state's.
      type: integer
      minimum: 0
    SampleRate:
      description: Of PCM16.
      type: integer
      minimum: 8000
      maximum: 48000
    Doing:
      enum: [idle, listening, thinking, speaking, working]
    Emotion:
      enum: [neutral, happy, angry, sad, relaxed, surprised, joy, sorrow, fun, smile, frown, laugh, surprise, confusion,
        thinking, confused, excited, concerned, playful, frustrated, skeptical, determined, embarrassed, proud,
        celebration, concern, curiosity, empathy, patience]
    Angles:
      description: Degrees towards the viewer's right, and up. The head is clamped to 35 and 20, and the gaze to 90.
      type: [object, "null"]
      properties:
        yaw: { type: number }
        pitch: { type: number }
    Look:
      oneOf:
        - const: camera
        - $ref: "#/components/schemas/Angles"
    Gesture:
      type: [object, "null"]
      required: [name]
      properties:
        name: { type: string, maxLength: 200, description: "A gesture, pose or clip, or `wink-left` or `wink-right`." }
        loop: { type: boolean, default: false }
        fade: { type: number, minimum: 0, maximum: 10, default: 0.3, description: Seconds of cross-fade. }
        duration: { type: [number, "null"], minimum: 0.1, maximum: 3600, description: Seconds; its own length unless given. }
        at: { type: integer, description: "The `seq` of the push that set it, so that a viewer plays it once." }
    Visemes:
      description: The mouth every 20 ms.
      type: array
      items:
        type: object
        required: [time, viseme, weight]
        properties:
          time: { type: number, minimum: 0, description: Seconds from the start of this message's audio. }
          viseme: { enum: [aa, ih, ou, ee, oh, sil] }
          weight: { type: number, minimum: 0, maximum: 1 }
    State:
      type: object
      required: [type, seq, ts, state, emotion, intensity, text, text_duration, look, head, gesture, progress]
      properties:
        type: { const: state }
        snapshot:
          const: true
          description: On the first message, and again after something was lost. Start anew from it; `seq` may be lower.
        seq: { type: integer, minimum: 0, description: Counts the pushes. }
        ts: { type: integer, description: "When it was pushed, in milliseconds since 1970." }
        state: { $ref: "#/components/schemas/Doing" }
        emotion: { $ref: "#/components/schemas/Emotion" }
        intensity: { type: number, minimum: 0, maximum: 1 }
        text: { type: [string, "null"] }
        text_duration: { type: [number, "null"], description: Seconds after which to hide the text. No message tells of that. }
        look: { $ref: "#/components/schemas/Look" }
        head: { $ref: "#/components/schemas/Angles" }
        gesture: { $ref: "#/components/schemas/Gesture" }
        progress: { type: [number, "null"], minimum: 0, maximum: 1 }
    Change:
      description: A field that is left out stays, and `null` clears it.
      type: object
      properties:
        id: { $ref: "#/components/schemas/Id" }
        state:
          oneOf: [{ $ref: "#/components/schemas/Doing" }, { type: "null" }]
        emotion:
          oneOf: [{ $ref: "#/components/schemas/Emotion" }, { type: "null" }]
        intensity: { type: [number, "null"], minimum: 0, maximum: 1 }
        text: { type: [string, "null"], maxLength: 2000 }
        text_duration: { type: [number, "null"], minimum: 0.1, maximum: 3600 }
        look: { $ref: "#/components/schemas/Look" }
        head: { $ref: "#/components/schemas/Angles" }
        gesture:
          oneOf: [{ type: string }, { $ref: "#/components/schemas/Gesture" }]
        progress: { type: [number, "null"], minimum: 0, maximum: 1 }
