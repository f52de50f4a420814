/** ringfold itself, in a worker. */

import { Background } from "../background";
import moduleUrl from "../ringfold.wasm?url";
import type { Answer, Reply, Request } from "./protocol";
import type { Call } from "./worker";

/** Past this many characters a formula is slow to typeset, and no easier to read for it. */
const MOST_TYPESET = 1500;

let compiled: Promise<WebAssembly.Module> | undefined;

/** The module is compiled once, and outlives the workers that are stopped. */
async function compile() {
  try {
    const response = await fetch(moduleUrl);
    if (!response.ok) throw new Error(`the server said ${response.status}`);
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (error) {
    compiled = undefined;
    throw new Error(`ringfold did not load (${error})`);
  }
}

/** An expression as text, and in LaTeX unless it is too long. */
export interface Formula {
  text: string;
  latex?: string;
}

export class Engine {
  #worker = new Background<Call, unknown>(
    () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  );

  async ask<T = Answer>(request: Request, signal: AbortSignal): Promise<Reply<T>> {
    compiled ??= compile();
    return (await this.#worker.call({ module: await compiled, request }, signal)) as Reply<T>;
  }

  async formula(text: string, signal: AbortSignal, input = "infix"): Promise<Formula> {
    if (text.length > MOST_TYPESET) return { text };
    const reply = await this.ask({ op: "format", args: [text], input, output: "latex" }, signal);
    return "error" in reply ? { text } : { text, latex: reply.result };
  }
}
