/** Formulas and errors, as both views show them. */

import katex from "katex";
import { brief, type Child, html, prose } from "./dom";
import type { Formula } from "./engine";
import type { Failure } from "./engine/protocol";

/** How many characters of a faulty line are shown on each side of the fault. */
const CONTEXT = 30;

/** A formula, as code if it cannot be typeset. It is inline, so that a long sum wraps. */
export function typeset({ text, latex }: Formula): HTMLElement {
  if (latex !== undefined) {
    try {
      const element = html("span", { class: "math" });
      katex.render(`\\displaystyle ${latex}`, element, { trust: false, strict: "ignore" });
      return element;
    } catch {
      // KaTeX lacks some letters that a name may have.
    }
  }
  return html("code", {}, brief(text, 200));
}

/** The cause of an error, and its place if that is in one of the arguments. */
export function failure({ message, position }: Failure, args: string[]): Child[] {
  const line = args[position?.argument ?? -1]?.split("\n")[(position?.line ?? 1) - 1];
  if (!position || line === undefined) return [html("p", { class: "error" }, ...prose(message))];
  const [letters, at] = [[...line], position.column - 1];
  const part = (start: number, end: number) => letters.slice(Math.max(start, 0), end).join("");
  const mark = html("mark", {}, letters[at] ?? " ");
  return [
    html("p", { class: "error" }, ...prose(withoutPlace(message))),
    html("pre", {}, part(at - CONTEXT, at), mark, part(at + 1, at + CONTEXT)),
  ];
}

/** A message without the line and the column that it opens with. */
export function withoutPlace(message: string): string {
  return message.replace(/^.{0,30}?line \d+, column \d+: /, "");
}
