import { KTX2Loader } from "three/addons/loaders/KTX2Loader.js";
import hostUrl from "./decoder-host.js?url";

/**
 * The transcoder makes functions from text. A worker made of a blob is held to its page's CSP, which may forbid that,
 * and one with a URL to its own. Only a page of the instance's origin can start the second kind.
 */
export class Ktx2Loader extends KTX2Loader {
  /** Gives the URL of a texture's file. A loading manager would be asked for the transcoder's own files too. */
  locate?: (uri: string) => string;

  override load(...[uri, ...listeners]: Parameters<KTX2Loader["load"]>): void {
    super.load(this.locate?.(uri) ?? uri, ...listeners);
  }

  override async init(): Promise<void> {
    await super.init();
    if (new URL(hostUrl, document.baseURI).origin !== window.origin) return;
    this.workerPool.setWorkerCreator(() => {
      const worker = new Worker(hostUrl);
      worker.postMessage(this.workerSourceURL);
      worker.postMessage({ type: "init", config: this.workerConfig, transcoderBinary: this.transcoderBinary });
      return worker;
    });
  }
}
