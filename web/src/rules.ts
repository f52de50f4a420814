/** The verdicts on a text of rules, and the part of it that ringfold will load. */

import type { Engine } from "./engine";
import type { CheckedRule } from "./engine/protocol";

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

/** The text with its refused lines blank, as the field `rule_text`. */
export function soundRules(text: string, rules: CheckedRule[]): string[] {
  const refused = new Set(rules.filter(isRefused).map(({ line }) => line));
  const lines = text.split("\n").map((line, k) => (refused.has(k + 1) ? "" : line));
  return refused.size < rules.length ? [lines.join("\n")] : [];
}
