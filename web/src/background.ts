/** Work on another thread, which can be stopped at any point. */

/** How long an unwanted call may go on. Most end sooner, which spares starting a new worker. */
const GRACE_MS = 200;

type Outcome<Out> = { value: Out } | { fault: string };

/** A worker that takes one call at a time. One that is stopped or faults is replaced. */
export class Background<In, Out> {
  #start: () => Worker;
  #worker: Worker | undefined;
  #idle: Promise<unknown> = Promise.resolve();

  constructor(start: () => Worker) {
    this.#start = start;
  }

  async call(input: In, signal: AbortSignal): Promise<Out> {
    const turn = this.#idle.then(() => this.#send(input, signal));
    this.#idle = turn.catch(() => {});
    const value = await turn;
    signal.throwIfAborted();
    return value;
  }

  async #send(input: In, signal: AbortSignal): Promise<Out> {
    signal.throwIfAborted();
    this.#worker ??= this.#start();
    const worker = this.#worker;
    let [timer, giveUp] = [0, () => {}];
    const outcome = await new Promise<Outcome<Out>>((resolve) => {
      giveUp = () => {
        timer = window.setTimeout(() => resolve({ fault: "it was stopped" }), GRACE_MS);
      };
      signal.addEventListener("abort", giveUp);
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => resolve({ fault: message ?? "a worker did not load" });
      worker.postMessage(input);
    });
    signal.removeEventListener("abort", giveUp);
    clearTimeout(timer);
    if ("value" in outcome) return outcome.value;
    worker.terminate();
    this.#worker = undefined;
    throw new Error(outcome.fault);
  }
}

/** The other side, for a worker to call. */
export function serve<In, Out>(work: (input: In) => Promise<Out>) {
  addEventListener("message", async ({ data }) => {
    try {
      postMessage({ value: await work(data) });
    } catch (error) {
      postMessage({ fault: `${error}` });
    }
  });
}
