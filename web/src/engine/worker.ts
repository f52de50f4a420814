/** Runs the module, whose side of this is module/lib.rs. */

import { serve } from "../background";
import type { Request } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(bytes: number): number;
  answer(): number;
  address(): number;
}

export interface Call {
  module: WebAssembly.Module;
  request: Request;
}

let exports: Exports | undefined;

serve(async ({ module, request }: Call) => {
  exports ??= (await WebAssembly.instantiate(module)).exports as unknown as Exports;
  const { memory, reserve, answer, address } = exports;
  // An address past 2 GiB arrives as a negative number.
  const bytes = (start: number, count: number) => new Uint8Array(memory.buffer, start >>> 0, count);
  const text = new TextEncoder().encode(JSON.stringify(request));
  bytes(reserve(text.length), text.length).set(text);
  const length = answer();
  return JSON.parse(new TextDecoder().decode(bytes(address(), length)));
});
