/** What is drawn of a stage: a box for each class, with its nodes in a row. Sizes are in pixels. */

import { brief } from "../dom";
import type { Stage } from "../engine/protocol";

/** A graph past the first of these is too tangled to read, and is drawn within the second. */
const SMALL = { nodes: 70, inClass: 12 };
const SAMPLE = { nodes: 40, inClass: 3 };
const MOST_OPERANDS = 12;

/** Labels are in a font of fixed width. */
const LETTER_WIDTH = 8.6;
const CAPTION_LETTER_WIDTH = 6.2;
const OPERAND_WIDTH = 16;
export const PADDING = 4;
export const CAPTION_HEIGHT = 14;
export const ROW_HEIGHT = 42;

const SIGNS = new Map([
  ["*", "×"],
  ["-", "−"],
]);

export interface Cell {
  /** None for the cell that counts the nodes that are left out. */
  name?: string;
  label: string;
  width: number;
  /** The box of each operand, or -1 if that is left out. */
  operands: number[];
  isExtracted: boolean;
  isAdded: boolean;
}

export interface Box {
  /** What merged this class in this stage. */
  caption: string;
  /** The space on each side of the cells. */
  margin: number;
  cells: Cell[];
}

export function sceneOf(stage: Stage): Box[] {
  const classes = Map.groupBy(Object.entries(stage.nodes), ([, node]) => node.eclass);
  const causes = Map.groupBy(stage.merges, ({ nodes }) => stage.nodes[nodes?.[0] ?? ""]?.eclass);
  const most = Object.keys(stage.nodes).length <= SMALL.nodes ? SMALL : SAMPLE;
  const added = new Set(stage.added);
  const classOf = (name: string) => stage.nodes[name]?.eclass ?? "";

  // The classes of the extracted term come first, and then the others, outward from the root.
  const extracted = Object.values(stage.nodes).filter((node) => node.extracted);
  const waiting = new Set(["0", ...extracted.map((node) => node.eclass)]);
  const chosen = new Map<string, number>();
  let count = 0;
  for (const id of waiting) {
    if (count >= most.nodes) break;
    chosen.set(id, chosen.size);
    for (const [, node] of classes.get(id)?.slice(0, most.inClass) ?? []) {
      for (const child of node.children.slice(0, MOST_OPERANDS)) waiting.add(classOf(child));
      count += 1;
    }
  }

  return [...chosen.keys()].map((id) => {
    const nodes = classes.get(id) ?? [];
    const cells = nodes.slice(0, most.inClass).map(([name, node]): Cell => {
      const children = node.children.slice(0, MOST_OPERANDS);
      const operands = children.map((child) => chosen.get(classOf(child)) ?? -1);
      const label = (operands.length === 2 && SIGNS.get(node.op)) || brief(node.op, 14);
      const flags = { isExtracted: node.extracted, isAdded: added.has(name) };
      return { ...cell(label, operands), name, ...flags };
    });
    if (nodes.length > cells.length) cells.push(cell(`${nodes.length - cells.length} more`, []));
    const caption = brief([...new Set(causes.get(id)?.map(({ by }) => by))].join(", "), 34);
    const spare = caption.length * CAPTION_LETTER_WIDTH - widthOf(cells);
    return { caption, cells, margin: PADDING + Math.max(0, Math.ceil(spare / 2)) };
  });
}

function cell(label: string, operands: number[]): Cell {
  const ports = Math.max(operands.length, 1);
  const least = Math.max(38, label.length * LETTER_WIDTH + 22, ports * OPERAND_WIDTH);
  // Graphviz takes whole widths, and each operand has an equal part of its cell.
  const width = Math.ceil(least / ports) * ports;
  return { label, width, operands, isExtracted: false, isAdded: false };
}

function widthOf(cells: Cell[]): number {
  return cells.reduce((sum, { width }) => sum + width, 0);
}

export function sizeOf({ caption, margin, cells }: Box): [width: number, height: number] {
  return [widthOf(cells) + 2 * margin, ROW_HEIGHT + (caption ? CAPTION_HEIGHT : 0)];
}
