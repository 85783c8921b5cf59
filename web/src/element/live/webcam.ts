import { make, type Frame } from "../frame";
import { Failure } from "../server";
import css from "./webcam.css?inline";

/** Enough to read a label that is held up, for a few hundred tokens. */
const LONGEST_SIDE = 640;

const BLOCKED = "The camera is blocked. Allow it for this site, and try again.";
const MISSING = "No camera was found, or another program is using it.";

/** The user's camera, which they see in a corner of the stage for as long as it is on. */
export class Webcam {
  readonly #video = make("video", { class: "webcam", part: "webcam", playsinline: "", "aria-label": "Your camera" });
  readonly #closed: () => void;
  #isClosed = false;

  /** @param closed is called once, also when the camera is unplugged */
  constructor(closed: () => void) {
    this.#closed = closed;
  }

  async open(frame: Frame): Promise<void> {
    const video = this.#video;
    const wanted = { facingMode: "user", width: LONGEST_SIDE };
    video.srcObject = await navigator.mediaDevices.getUserMedia({ video: wanted }).catch((error: Error) => {
      throw new Failure("WEBCAM_UNAVAILABLE", /NotAllowed|Security/.test(error.name) ? BLOCKED : MISSING);
    });
    if (this.#isClosed) return this.#release();
    this.#tracks.forEach((track) => track.addEventListener("ended", () => this.close()));
    video.muted = true;
    frame.adopt(css);
    frame.stage.append(video);
    await video.play();
  }

  /** Gives the present picture as a JPEG data URL, once there is one. */
  snapshot(): string | undefined {
    const { videoWidth, videoHeight } = this.#video;
    if (!videoWidth) return undefined;
    const scale = Math.min(1, LONGEST_SIDE / Math.max(videoWidth, videoHeight));
    const [width, height] = [Math.round(videoWidth * scale), Math.round(videoHeight * scale)];
    const canvas = Object.assign(make("canvas", {}), { width, height });
    canvas.getContext("2d")?.drawImage(this.#video, 0, 0, width, height);
    return canvas.toDataURL("image/jpeg", 0.8);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#release();
    this.#closed();
  }

  get #tracks(): MediaStreamTrack[] {
    return (this.#video.srcObject as MediaStream | null)?.getTracks() ?? [];
  }

  #release(): void {
    this.#tracks.forEach((track) => track.stop());
    this.#video.srcObject = null;
    this.#video.remove();
  }
}
