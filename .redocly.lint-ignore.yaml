# This route only redirects.
openapi/openapi.json:
  operation-2xx-response:
    - '#/paths/~1api~1widgets~1{id}~1view/get/responses'
  # /api/agents/by-address/{address} and /ens/{name} have the shape of these, but no agent's id is such a word.
  no-ambiguous-paths:
    - '#/paths/~1api~1agents~1{id}~1audio'
    - '#/paths/~1api~1agents~1{id}~1audio-done'
    - '#/paths/~1api~1agents~1{id}~1embed-policy'
    - '#/paths/~1api~1agents~1{id}~1history'
    - '#/paths/~1api~1agents~1{id}~1live-tokens'
    - '#/paths/~1api~1agents~1{id}~1manifest'
    - '#/paths/~1api~1agents~1{id}~1model.glb'
    - '#/paths/~1api~1agents~1{id}~1orchestration-secret'
    - '#/paths/~1api~1agents~1{id}~1playback'
    - '#/paths/~1api~1agents~1{id}~1registrations'
    - '#/paths/~1api~1agents~1{id}~1sign'
    - '#/paths/~1api~1agents~1{id}~1skills'
    - '#/paths/~1api~1agents~1{id}~1speak'
    - '#/paths/~1api~1agents~1{id}~1state'
    - '#/paths/~1api~1agents~1{id}~1subject'
    - '#/paths/~1api~1agents~1{id}~1thumbnail.png'
    - '#/paths/~1api~1agents~1{id}~1visitor-tokens'
    - '#/paths/~1api~1agents~1{id}~1wallet'
