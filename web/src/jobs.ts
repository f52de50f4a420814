/** The latest job of a panel: it replaces the one before, and shows a way to stop it if it is long. */

import { find } from "./dom";

const TYPING_PAUSE_MS = 120;
const LONG_JOB_MS = 400;

export class Jobs {
  #panel: HTMLElement;
  #banner: HTMLElement;
  #onFault: (message: string) => void;
  #latest = new AbortController();

  /** `onFault` is told when a job is stopped or fails. */
  constructor(panel: HTMLElement, onFault: (message: string) => void) {
    this.#panel = panel;
    this.#banner = find(".busy", panel);
    this.#onFault = onFault;
    find("button", this.#banner).addEventListener("click", () => this.#stop());
    addEventListener("keydown", ({ key }) => {
      if (key === "Escape" && panel.ariaBusy === "true" && panel.offsetParent) this.#stop();
    });
  }

  async start(job: (signal: AbortSignal) => Promise<void>, pause = TYPING_PAUSE_MS) {
    this.#latest.abort();
    this.#latest = new AbortController();
    const { signal } = this.#latest;
    this.#panel.ariaBusy = "true";
    const timer = setTimeout(() => {
      if (!signal.aborted) this.#banner.hidden = false;
    }, LONG_JOB_MS);
    try {
      await new Promise((resolve) => setTimeout(resolve, pause));
      signal.throwIfAborted();
      await job(signal);
    } catch (error) {
      const cause = error instanceof Error ? error.message : error;
      if (!signal.aborted) this.#onFault(`This could not be finished: ${cause}`);
    }
    clearTimeout(timer);
    if (!signal.aborted) this.#rest();
  }

  #stop() {
    this.#latest.abort();
    this.#rest();
    this.#onFault("Stopped.");
  }

  #rest() {
    this.#panel.ariaBusy = "false";
    this.#banner.hidden = true;
  }
}
