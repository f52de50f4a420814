/** The steps of a proof, each with its reason. */

import { brief, counted, html } from "./dom";
import type { Formula } from "./engine";
import type { Step } from "./engine/protocol";
import { typeset } from "./typeset";

const MOST_STEPS = 100;

export async function drawProof(steps: Step[], formula: (text: string) => Promise<Formula>) {
  const list = html("ol");
  for (const step of steps.slice(0, MOST_STEPS)) {
    const expression = html("div", { class: "step" }, typeset(await formula(step.expr)));
    list.append(html("li", {}, expression, reason(step)));
  }
  const parts: HTMLElement[] = [html("h2", {}, "Proof"), list];
  if (steps.length > MOST_STEPS) {
    parts.push(html("p", { class: "note" }, `${counted(steps.length - MOST_STEPS, "more step")}.`));
  }
  return parts;
}

function reason({ by, substitution = {}, guards = [], reversed }: Step) {
  const terms = Object.entries(substitution).map(([name, term]) => `${name} = ${term}`);
  const details = [
    reversed && "right to left",
    terms.length > 0 && `with ${terms.join(", ")}`,
    guards.length > 0 && `as ${guards.join(", ")}`,
  ];
  const detail = html("span", {}, brief(details.filter(Boolean).join("; "), 200));
  return html("div", { class: "reason" }, cause(by), detail);
}

/** A label for a rule, or for one of the reasons that are no rule. */
export function cause(by: string) {
  const isRule = !["given", "algebra", "functions", "congruence", "assumption"].includes(by);
  return html("span", { class: isRule ? "pill rule" : "pill" }, brief(by, 60));
}
