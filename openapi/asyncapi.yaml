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
  conversation:
    address: /api/agents/{id}/ws/conversation
    description: |
      Talks to an agent, and needs `agents:write` or a visitor token. After `IDLE_TIMEOUT` or `DURATION_LIMIT` we close
      with 1000; a new socket can go on with `conversation_id`.
    parameters:
      id: { $ref: "#/components/parameters/id" }
    messages:
      configure: { $ref: "#/components/messages/configure" }
      text: { $ref: "#/components/messages/text" }
      microphone: { $ref: "#/components/messages/microphone" }
      commit: { $ref: "#/components/messages/commit" }
      clear: { $ref: "#/components/messages/clear" }
      clearImage: { $ref: "#/components/messages/clearImage" }
      image: { $ref: "#/components/messages/image" }
      interrupt: { $ref: "#/components/messages/interrupt" }
      played: { $ref: "#/components/messages/played" }
      toolResults: { $ref: "#/components/messages/toolResults" }
      choice: { $ref: "#/components/messages/choice" }
      binaryMicrophone: { $ref: "#/components/messages/binaryMicrophone" }
      ping: { $ref: "#/components/messages/ping" }
      ready: { $ref: "#/components/messages/ready" }
      configured: { $ref: "#/components/messages/configured" }
      speechStarted: { $ref: "#/components/messages/speechStarted" }
      speechStopped: { $ref: "#/components/messages/speechStopped" }
      transcript: { $ref: "#/components/messages/transcript" }
      reply: { $ref: "#/components/messages/reply" }
      content: { $ref: "#/components/messages/content" }
      sentence: { $ref: "#/components/messages/sentence" }
      replyAudio: { $ref: "#/components/messages/replyAudio" }
      toolCall: { $ref: "#/components/messages/toolCall" }
      cards: { $ref: "#/components/messages/cards" }
      utility: { $ref: "#/components/messages/utility" }
      done: { $ref: "#/components/messages/done" }
      interrupted: { $ref: "#/components/messages/interrupted" }
      truncated: { $ref: "#/components/messages/truncated" }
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
  toTalker:
    action: send
    summary: What was heard, and the replies.
    channel: { $ref: "#/channels/conversation" }
    messages:
      - $ref: "#/channels/conversation/messages/ready"
      - $ref: "#/channels/conversation/messages/configured"
      - $ref: "#/channels/conversation/messages/speechStarted"
      - $ref: "#/channels/conversation/messages/speechStopped"
      - $ref: "#/channels/conversation/messages/transcript"
      - $ref: "#/channels/conversation/messages/reply"
      - $ref: "#/channels/conversation/messages/content"
      - $ref: "#/channels/conversation/messages/sentence"
      - $ref: "#/channels/conversation/messages/replyAudio"
      - $ref: "#/channels/conversation/messages/toolCall"
      - $ref: "#/channels/conversation/messages/cards"
      - $ref: "#/channels/conversation/messages/utility"
      - $ref: "#/channels/conversation/messages/done"
      - $ref: "#/channels/conversation/messages/interrupted"
      - $ref: "#/channels/conversation/messages/truncated"
      - $ref: "#/channels/conversation/messages/pong"
      - $ref: "#/channels/conversation/messages/error"
  fromTalker:
    action: receive
    summary: What the user says and shows, and how far playback has come.
    channel: { $ref: "#/channels/conversation" }
    messages:
      - $ref: "#/channels/conversation/messages/configure"
      - $ref: "#/channels/conversation/messages/text"
      - $ref: "#/channels/conversation/messages/microphone"
      - $ref: "#/channels/conversation/messages/commit"
      - $ref: "#/channels/conversation/messages/clear"
      - $ref: "#/channels/conversation/messages/clearImage"
      - $ref: "#/channels/conversation/messages/image"
      - $ref: "#/channels/conversation/messages/interrupt"
      - $ref: "#/channels/conversation/messages/played"
      - $ref: "#/channels/conversation/messages/toolResults"
      - $ref: "#/channels/conversation/messages/choice"
      - $ref: "#/channels/conversation/messages/binaryMicrophone"
      - $ref: "#/channels/conversation/messages/ping"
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
    configure:
      summary: Sets the conversation up, from the next reply on. What is left out stays. A visitor may set no variables, no mirror, and of the profile only the language.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: configure }
          conversation_id: { type: string, description: Goes on with a stored conversation. }
          history:
            description: Starts a new conversation with these messages.
            type: array
            maxItems: 99
            items:
              type: object
              required: [role, content]
              properties:
                role: { enum: [user, assistant] }
                content: { type: string, maxLength: 32000 }
          subject: { type: string, description: The end user. A visitor token fixes it. }
          variables: { type: object, maxProperties: 50, description: For the instructions. }
          context: { type: object, description: "What the page shows, in at most 8 KiB." }
          profile:
            type: object
            properties:
              language: { type: string, description: A language tag. }
              model: { type: string }
              voice_provider: { enum: [elevenlabs, openai, espeak] }
              voice: { type: string }
              voice_model: { type: string }
              speed: { type: number, minimum: 0.25, maximum: 4 }
          input:
            type: object
            properties:
              sample_rate: { type: integer, minimum: 8000, maximum: 48000, default: 16000 }
              detection: { enum: [server, manual], default: server }
              silence_ms: { type: integer, minimum: 200, maximum: 5000, default: 600 }
              barge_in: { type: boolean, default: true, description: Whether speech interrupts a reply or is ignored. }
              respond: { type: boolean, default: true, description: Whether an utterance is answered or only transcribed. }
          output:
            type: object
            properties:
              audio: { type: boolean }
              own_voice: { type: boolean, description: "The client says the text aloud, so it is worded for the ear." }
          utilities:
            description: By name.
            type: object
            maxProperties: 8
            additionalProperties:
              type: object
              required: [type, prompt]
              properties:
                type: { enum: [classify, extract] }
                prompt: { type: string, maxLength: 2000 }
                answers: { type: array, minItems: 2, maxItems: 50, items: { type: string, maxLength: 100 } }
                when: { enum: [before, beside, after], default: beside }
          mirror: { type: boolean, default: false, description: Shows the replies to the agent's viewers. }
    text:
      summary: Asks for a reply, and interrupts the last.
      payload:
        type: object
        required: [type, text]
        properties:
          type: { const: text }
          text: { type: string, minLength: 1, maxLength: 32000 }
    microphone:
      summary: Mono little-endian PCM16 at `input.sample_rate`, in a chunk of any size; or a whole WAV file.
      payload:
        type: object
        required: [type, data]
        properties:
          type: { const: audio }
          sample_rate: { type: integer, description: "If PCM16 names one, it must be `input.sample_rate`." }
          data: { type: string, contentEncoding: base64 }
    commit:
      summary: Ends the utterance now.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: commit }
          respond: { type: boolean }
    clear:
      summary: Drops the utterance.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: clear }
    clearImage:
      summary: Takes back a snapshot that no reply has seen. Send it when the camera goes off.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: clear_image }
    image:
      summary: A snapshot for the next turn. With `respond` or `text` that turn begins.
      payload:
        type: object
        required: [type, data]
        properties:
          type: { const: image }
          data: { type: string, description: "JPEG, PNG or WebP of at most 1 MiB and 2048 px a side, as base64 or a data URL." }
          respond: { type: boolean }
          text: { type: string }
    interrupt:
      summary: Stops the newest reply, or cuts it shorter still.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: interrupt }
          reply: { $ref: "#/components/schemas/Reply" }
          played: { type: number, minimum: 0, description: "Seconds of its audio. Unless given, the server's clock says." }
          sentences: { type: number, minimum: 0, description: How many the client has said in a voice of its own. }
    played:
      summary: Sets the server's playback clock.
      payload:
        type: object
        required: [type, played]
        properties:
          type: { const: played }
          reply: { $ref: "#/components/schemas/Reply" }
          played: { type: number, minimum: 0 }
    toolResults:
      summary: Answers browser tools. The reply goes on when all have a result, or after 30 s.
      payload:
        type: object
        required: [type, results]
        properties:
          type: { const: tool_results }
          results:
            type: array
            minItems: 1
            maxItems: 16
            items:
              type: object
              required: [id]
              properties:
                id: { type: string }
                output: { description: "Text or any JSON, of at most 16 KiB." }
                is_error: { type: boolean }
    choice:
      summary: Says an option of a card that is shown.
      payload:
        type: object
        required: [type, card, index]
        properties:
          type: { const: choice }
          card: { type: string }
          index: { type: integer, minimum: 0 }
    binaryMicrophone:
      summary: The microphone's samples, or a whole WAV file, in a binary frame.
      contentType: application/octet-stream
      payload: { type: string, format: binary }
    ready:
      summary: The first message.
      payload:
        type: object
        required: [type, agent_id, transcription, audio, limits]
        properties:
          type: { const: ready }
          agent_id: { type: string }
          transcription: { type: boolean, description: Whether it takes audio. }
          audio: { type: boolean, description: The default of `output.audio`. }
          limits:
            type: object
            properties:
              idle_seconds: { type: integer }
              duration_seconds: { type: integer }
              utterance_seconds: { type: integer }
              image_bytes: { type: integer }
              image_pixels: { type: integer }
    configured:
      summary: Answers `configure`.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: configured }
    speechStarted:
      summary: The detector hears the user.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: speech_started }
    speechStopped:
      summary: The utterance is over.
      payload:
        type: object
        required: [type]
        properties:
          type: { const: speech_stopped }
    transcript:
      summary: What the user said; empty if nothing was understood.
      payload:
        type: object
        required: [type, text]
        properties:
          type: { const: transcript }
          text: { type: string }
    reply:
      summary: The agent begins to think.
      payload:
        type: object
        required: [type, reply, conversation_id, spontaneous]
        properties:
          type: { const: reply }
          reply: { $ref: "#/components/schemas/Reply" }
          conversation_id: { type: string }
          spontaneous: { type: boolean, description: Whether an orchestration server speaks unasked. }
    content:
      summary: More of the answer, as it is written.
      payload:
        type: object
        required: [type, reply, text]
        properties:
          type: { const: content }
          reply: { $ref: "#/components/schemas/Reply" }
          text: { type: string }
    sentence:
      summary: A sentence, just before its audio if it has any.
      payload:
        type: object
        required: [type, reply, index, text, offset, duration, audio]
        properties:
          type: { const: sentence }
          reply: { $ref: "#/components/schemas/Reply" }
          index: { type: integer, minimum: 0 }
          text: { type: string }
          offset: { type: number, minimum: 0, description: Seconds from the start of the reply. }
          duration: { type: number, minimum: 0 }
          audio: { type: boolean }
    replyAudio:
      summary: At most 1 s of a sentence. Play it straight after the last.
      payload:
        type: object
        required: [type, reply, sentence, data, offset, duration, visemes]
        properties:
          type: { const: audio }
          reply: { $ref: "#/components/schemas/Reply" }
          sentence: { type: integer, minimum: 0 }
          data: { type: string, contentEncoding: base64, description: A WAV file of mono PCM16. }
          offset: { type: number, minimum: 0, description: Seconds from the start of the reply. }
          duration: { type: number, minimum: 0 }
          visemes: { $ref: "#/components/schemas/Visemes" }
    toolCall:
      summary: Act a `client` tool out, and answer a `browser` one with `tool_results`.
      payload:
        type: object
        required: [type, reply, id, name, args, runs]
        properties:
          type: { const: tool_call }
          reply: { $ref: "#/components/schemas/Reply" }
          id: { type: string }
          name: { type: string }
          args: { type: object }
          runs: { enum: [client, browser, server] }
          skill: { type: string }
    cards:
      summary: What an orchestration server shows, in the place of any earlier cards.
      payload:
        type: object
        required: [type, reply, cards]
        properties:
          type: { const: cards }
          reply: { $ref: "#/components/schemas/Reply" }
          cards:
            type: array
            maxItems: 16
            items:
              type: object
              required: [id, type, data]
              properties:
                id: { type: string }
                type: { type: string }
                data: { description: "As the server gave it. For the type `options`: `{options: [{label, value?}]}`." }
    utility:
      summary: What a utility found; null if none of its answers fits.
      payload:
        type: object
        required: [type, reply, name, value]
        properties:
          type: { const: utility }
          reply: { $ref: "#/components/schemas/Reply" }
          name: { type: string }
          value: { type: [string, "null"] }
    done:
      summary: All of the reply has been sent, and may still be playing.
      payload:
        type: object
        required: [type, reply, conversation_id, stop_reason, usage, duration]
        properties:
          type: { const: done }
          reply: { $ref: "#/components/schemas/Reply" }
          conversation_id: { type: string }
          stop_reason: { enum: [end_turn, max_tokens, refusal, max_rounds] }
          usage:
            type: object
            properties:
              input_tokens: { type: integer }
              output_tokens: { type: integer }
          duration: { type: number, minimum: 0 }
    interrupted:
      summary: Stop this reply's audio.
      payload:
        type: object
        required: [type, reply, by, played, spoken]
        properties:
          type: { const: interrupted }
          reply: { $ref: "#/components/schemas/Reply" }
          by: { enum: [voice, input, client, server] }
          played: { type: number, minimum: 0 }
          spoken: { type: string }
    truncated:
      summary: The stored conversation now has only this of the reply.
      payload:
        type: object
        required: [type, reply, spoken]
        properties:
          type: { const: truncated }
          reply: { $ref: "#/components/schemas/Reply" }
          spoken: { type: string }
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
          reply: { type: integer, description: "The reply that has ended, unless the code starts with TTS_ or it has `utility`." }
          utility: { type: string, description: The utility that failed. }
          fatal: { type: boolean, description: The conversation has reached a limit. }
  schemas:
    Id:
      description: Yours to choose. The answer or the error repeats it.
      type: [string, number]
      maxLength: 100
    Sequence:
      description: An audio sequence's number, which has nothing to do with the state's.
      type: integer
      minimum: 0
    Reply:
      description: A reply's number on this socket.
      type: integer
      minimum: 1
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
        celebration, concern, curiosity, empathy, patience, aa, ih, ou, ee, oh, blink, blinkLeft, blinkRight, lookUp,
        lookDown, lookLeft, lookRight]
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
        name: { type: string, maxLength: 200, description: "A gesture or clip, or `wink-left` or `wink-right`." }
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
      required: [type, seq, ts, state, emotion, intensity, text, text_duration, text_at, look, head, gesture, progress]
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
        text_at: { type: integer, description: The `seq` of the push that set the text. Its time runs anew when this changes. }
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
