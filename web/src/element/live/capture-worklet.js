/* global AudioWorkletProcessor, registerProcessor */
// Sends the microphone on as PCM16. Each sample is the mean of `step` of the context's, which filters as it thins.
registerProcessor(
  "agent-3d-capture",
  class extends AudioWorkletProcessor {
    #sum = 0;
    #summed = 0;
    #filled = 0;

    constructor({ processorOptions: { step, length } }) {
      super();
      this.port.onmessage = () => (this.ended = true);
      this.step = step;
      this.chunk = new Int16Array(length);
    }

    process([[samples]]) {
      for (const sample of samples ?? []) {
        this.#sum += sample;
        if (++this.#summed < this.step) continue;
        this.chunk[this.#filled++] = Math.max(-1, Math.min(1, this.#sum / this.step)) * 32767;
        this.#sum = this.#summed = 0;
        if (this.#filled < this.chunk.length) continue;
        this.port.postMessage(this.chunk);
        this.#filled = 0;
      }

      return !this.ended;
    }
  },
);
