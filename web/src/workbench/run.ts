/** The request for a run of the sound rules, with all its stages. */

import type { Engine } from "../engine";
import type { CheckedRule, Saturation } from "../engine/protocol";
import { soundRules } from "../rules";
import { factsIn, type State } from "../state";

const BUILT_IN = ["ring", "field", "powers", "exp-log", "trig"];

/** Lower than the library's, since every stage is kept. The fields show them as placeholders. */
const [ITERATIONS, NODES] = ["12", "1000"];

export function saturate(engine: Engine, state: State, rules: CheckedRule[], signal: AbortSignal) {
  const request = {
    op: "saturate",
    args: [state.term],
    input: state.notation,
    rules: state.builtIn ? BUILT_IN : [],
    rule_text: soundRules(state.rules, rules),
    assume: factsIn(state.facts),
    plain: !state.algebra,
    iterations: state.iterations.trim() || ITERATIONS,
    nodes: state.nodes.trim() || NODES,
    graph: "history",
  };
  return engine.ask<Saturation>(request, signal);
}
