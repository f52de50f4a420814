/** The two requests of the workbench: a verdict on each rule, and a run of the sound ones. */

import type { Engine } from "../engine";
import type { CheckedRule, Saturation } from "../engine/protocol";
import { factsIn, type State } from "../state";

const BUILT_IN = ["ring", "field", "powers", "exp-log", "trig"];

/** Lower than the library's, since every stage is kept. The fields show them as placeholders. */
const [ITERATIONS, NODES] = ["12", "1000"];

export async function check(engine: Engine, text: string, signal: AbortSignal) {
  if (!text.trim()) return [];
  const reply = await engine.ask<{ rules: CheckedRule[] }>(
    { op: "check", rule_text: text },
    signal,
  );
  if (!("error" in reply)) return reply.rules;
  // Where no rule can be read, the reply is the first error.
  const { position, message } = reply.error;
  if (!position) throw new Error(message);
  return [{ line: position.line, verdict: "error", message } satisfies CheckedRule];
}

export function isRefused({ verdict }: CheckedRule): boolean {
  return verdict === "false" || verdict === "error";
}

export function saturate(engine: Engine, state: State, rules: CheckedRule[], signal: AbortSignal) {
  const refused = new Set(rules.filter(isRefused).map(({ line }) => line));
  const lines = state.rules.split("\n").map((line, k) => (refused.has(k + 1) ? "" : line));
  const request = {
    op: "saturate",
    args: [state.term],
    input: state.notation,
    rules: state.builtIn ? BUILT_IN : [],
    rule_text: refused.size < rules.length ? lines.join("\n") : [],
    assume: factsIn(state.facts),
    plain: !state.algebra,
    iterations: state.iterations.trim() || ITERATIONS,
    nodes: state.nodes.trim() || NODES,
    graph: "history",
  };
  return engine.ask<Saturation>(request, signal);
}
