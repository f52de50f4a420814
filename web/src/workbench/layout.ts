/** A worker in which Graphviz places the boxes of a scene. It is given sizes, and no text. */

import { instance } from "@viz-js/viz";
import { serve } from "../background";
import { type Box, sizeOf } from "./scene";

export type Point = [x: number, y: number];

export interface Layout {
  size: Point;
  /** The middle of each box. */
  centers: Point[];
  /** From a cell of a box: a cubic spline, and the tip of its arrow. */
  edges: { box: number; cell: number; spline: Point[]; tip: Point }[];
}

interface Placed {
  bb: string;
  objects: { name: string; pos: string }[];
  edges?: { id: string; pos?: string }[];
}

/** A box is an empty table, with a port for each operand. */
function node(box: Box, id: number): string {
  const td = (width: number, port = "") =>
    `<td fixedsize="true" width="${width}" height="${sizeOf(box)[1]}" ${port}></td>`;
  const cells = box.cells.flatMap(({ width, operands }, at) =>
    operands.length === 0
      ? td(width)
      : operands.map((_, k) => td(width / operands.length, `port="p${at}_${k}"`)),
  );
  const row = [td(box.margin), ...cells, td(box.margin)].join("");
  return `${id} [label=<<table border="0" cellspacing="0" cellpadding="0"><tr>${row}</tr></table>>]`;
}

function edges(box: Box, id: number): string[] {
  return box.cells.flatMap(({ operands, isExtracted }, at) =>
    operands.flatMap((target, k) => {
      const weight = isExtracted ? 4 : 1;
      return target < 0
        ? []
        : `${id}:p${at}_${k}:s -> ${target} [id="${id},${at}" weight=${weight}]`;
    }),
  );
}

const graphviz = instance();

serve(async (scene: Box[]): Promise<Layout> => {
  const settings = "nodesep=0.3; ranksep=0.36; node [shape=plain]; edge [arrowsize=0.7]";
  const lines = [settings, ...scene.map(node), ...scene.flatMap(edges)];
  const text = (await graphviz).renderString(`digraph {${lines.join("\n")}}`, { format: "json0" });
  const placed: Placed = JSON.parse(text);

  const numbers = (list: string) => list.split(",").map(Number);
  const [, , width = 0, height = 0] = numbers(placed.bb);
  // Graphviz counts upward.
  const point = (pair: string): Point => {
    const [x = 0, y = 0] = numbers(pair.replace("e,", ""));
    return [x, height - y];
  };
  return {
    size: [width, height],
    centers: placed.objects.map(({ pos }) => point(pos)),
    edges: (placed.edges ?? []).flatMap(({ id, pos }) => {
      const [[box = 0, cell = 0], [tip, ...spline]] = [
        numbers(id),
        pos?.split(" ").map(point) ?? [],
      ];
      return tip ? { box, cell, spline, tip } : [];
    }),
  };
});
