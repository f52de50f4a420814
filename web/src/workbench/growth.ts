/** The plot of nodes and classes against iterations. */

import { counted, svg } from "../dom";
import type { Saturation } from "../engine/protocol";

const [LEFT, RIGHT, TOP, BOTTOM] = [42, 388, 10, 126];
const MOST_TICKS = 12;

/** The least of 1, 2, 5, 10, 20 and so on that parts a range into at most `count` steps. */
function stepFor(range: number, count: number): number {
  const least = Math.max(range / count, 1);
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples(step: number, most: number): number[] {
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, k) => k * step);
}

export function drawGrowth(iterations: Saturation["iterations"], current: number): SVGElement[] {
  const last = Math.max(iterations.length - 1, 1);
  const most = iterations.reduce((most, { nodes }) => Math.max(most, nodes), 1);
  const step = stepFor(most, 4);
  const top = Math.ceil(most / step) * step;
  const x = (iteration: number) => LEFT + ((RIGHT - LEFT) * iteration) / last;
  const y = (count: number) => BOTTOM - ((BOTTOM - TOP) * count) / top;

  const levels = multiples(step, top).flatMap((count) => [
    svg("path", { class: "grid", d: `M${LEFT},${y(count)}H${RIGHT}` }),
    svg("text", { class: "level", x: LEFT - 8, y: y(count) }, count.toLocaleString("en")),
  ]);
  const ticks = multiples(stepFor(last, MOST_TICKS), last).map((k) =>
    svg("text", { x: x(k), y: BOTTOM + 15 }, `${k}`),
  );
  const at = Math.min(current, iterations.length - 1);
  const now = iterations[at];
  if (!now) return [];
  const lines = (["nodes", "classes"] as const).map((kind) => {
    const points = iterations.map((counts, k) => `${x(k)},${y(counts[kind])}`).join(" ");
    const dot = svg("circle", { cx: x(at), cy: y(now[kind]), r: 4 });
    return svg("g", { class: kind }, svg("polyline", { points }), dot);
  });
  const cursor = svg("path", { class: "cursor", d: `M${x(at)},${TOP}V${BOTTOM}` });
  return [svg("desc", {}, sizeText(now)), ...levels, ...ticks, cursor, ...lines];
}

export function sizeText({ nodes, classes }: { nodes: number; classes: number }): string {
  return `${counted(nodes, "node")} in ${counted(classes, "class", "classes")}`;
}
