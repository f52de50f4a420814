/** The drawing of an e-graph, which can be moved and zoomed. */

import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { Background } from "../background";
import { find, svg } from "../dom";
import type { Layout, Point } from "./layout";
import { type Box, CAPTION_HEIGHT, type Cell, PADDING, ROW_HEIGHT, sizeOf } from "./scene";

const BORDER = 20;
const LARGEST_FIT = 1.35;
/** A graph that would fit only below this scale is first shown from its root. */
const LEGIBLE = 0.5;
const ZOOM_STEP = 1.3;
const PAN_STEP = 50;
const NODE_HEIGHT = 28;
/** From the top of a row to its nodes, and from them to its bottom. */
const INSET = (ROW_HEIGHT - NODE_HEIGHT) / 2;

export class Canvas {
  #element = find<SVGSVGElement>("#graph");
  #drawing = svg("g");
  #size: Point = [1, 1];
  #root: Point = [0, 0];
  #zoom = zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 4]);
  #graphviz = new Background<Box[], Layout>(
    () => new Worker(new URL("./layout.ts", import.meta.url), { type: "module" }),
  );

  constructor() {
    const [view, behavior] = [select(this.#element), this.#zoom];
    this.#element.append(this.#drawing);
    behavior.on("zoom", ({ transform }) => this.#drawing.setAttribute("transform", transform));
    // A plain wheel and a single finger are left to scroll the page.
    behavior.filter((event) => {
      if (event.type === "wheel") return event.ctrlKey || event.metaKey;
      return event.touches ? event.touches.length > 1 : event.button === 0;
    });
    view.call(behavior);

    const pan = (x: number, y: number) => () => {
      const step = PAN_STEP / zoomTransform(this.#element).k;
      behavior.translateBy(view, x * step, y * step);
    };
    const zoomIn = () => behavior.scaleBy(view, ZOOM_STEP);
    const zoomOut = () => behavior.scaleBy(view, 1 / ZOOM_STEP);
    const fit = () => this.#fit(0);
    const keys: Record<string, () => void> = {
      ArrowLeft: pan(1, 0),
      ArrowRight: pan(-1, 0),
      ArrowUp: pan(0, 1),
      ArrowDown: pan(0, -1),
      "+": zoomIn,
      "=": zoomIn,
      "-": zoomOut,
      "0": fit,
    };
    this.#element.addEventListener("keydown", (event) => {
      const action = keys[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
    find("#zoom-in").addEventListener("click", zoomIn);
    find("#zoom-out").addEventListener("click", zoomOut);
    find("#zoom-fit").addEventListener("click", fit);
    new ResizeObserver(() => this.#fit(LEGIBLE)).observe(this.#element);
  }

  async draw(scene: Box[], signal: AbortSignal) {
    const layout = await this.#graphviz.call(scene, signal);
    const edges = layout.edges.map(({ box, cell, spline, tip }) =>
      drawEdge(scene[box]?.cells[cell], spline, tip),
    );
    const boxes = scene.map((box, at) => drawBox(box, layout.centers[at] ?? [0, 0]));
    this.#drawing.replaceChildren(...boxes, ...edges);
    this.#size = layout.size;
    this.#root = layout.centers[0] ?? [0, 0];
    this.#fit(LEGIBLE);
  }

  clear() {
    this.#drawing.replaceChildren();
  }

  /** Points out some nodes, with the edges to their operands. */
  highlight(names: string[]) {
    for (const part of this.#drawing.querySelectorAll<SVGElement>("[data-node]")) {
      part.classList.toggle("chosen", names.includes(part.dataset.node ?? ""));
    }
  }

  #fit(leastScale: number) {
    const { clientWidth, clientHeight } = this.#element;
    if (clientWidth === 0) return;
    const [width, height] = this.#size;
    const [across, down] = [clientWidth - 2 * BORDER, clientHeight - 2 * BORDER];
    const scale = Math.max(leastScale, Math.min(LARGEST_FIT, across / width, down / height));
    // The point nearest to the root that leaves no room unused.
    const middle = (root: number, length: number, room: number) => {
      const half = Math.min(length, room / scale) / 2;
      return Math.max(half, Math.min(root, length - half));
    };
    const view = zoomIdentity
      .translate(clientWidth / 2, clientHeight / 2)
      .scale(scale)
      .translate(-middle(this.#root[0], width, across), -middle(this.#root[1], height, down));
    this.#zoom.transform(select(this.#element), view);
  }
}

function drawBox(box: Box, [x, y]: Point) {
  const [width, height] = sizeOf(box);
  const group = svg(
    "g",
    { class: "eclass", transform: `translate(${x - width / 2} ${y - height / 2})` },
    svg("rect", { class: box.caption ? "merged" : "", width, height, rx: 12 }),
  );
  if (box.caption)
    group.append(svg("text", { class: "caption", x: width / 2, y: 11 }, box.caption));
  let left = box.margin;
  for (const cell of box.cells) {
    group.append(drawCell(cell, [left, INSET + (box.caption ? CAPTION_HEIGHT : 0)]));
    left += cell.width;
  }
  return group;
}

function drawCell(cell: Cell, [x, y]: Point) {
  const { label, width, operands } = cell;
  // An operand that is left out is a short dotted line.
  const stubs = operands.flatMap((target, k) => {
    const d = `M${(width * (k + 0.5)) / operands.length},${NODE_HEIGHT}v${INSET + 10}`;
    return target < 0 ? svg("path", { class: "stub", d }) : [];
  });
  return svg(
    "g",
    { ...marks(cell.name ? "enode" : "more", cell), transform: `translate(${x} ${y})` },
    svg("rect", { x: PADDING - 1, width: width - 2 * PADDING + 2, height: NODE_HEIGHT, rx: 7 }),
    svg("text", { x: width / 2, y: NODE_HEIGHT / 2 }, label),
    ...stubs,
  );
}

function drawEdge(cell: Cell | undefined, spline: Point[], tip: Point) {
  const [[x, y] = tip, ...rest] = spline;
  const [endX, endY] = spline.at(-1) ?? tip;
  const [dx, dy] = [(tip[0] - endX) / 2.4, (tip[1] - endY) / 2.4];
  return svg(
    "g",
    marks("edge", cell),
    svg("path", { d: `M${x},${y - INSET}V${y}C${rest.join(" ")}` }),
    svg("polygon", { points: `${tip} ${endX - dy},${endY + dx} ${endX + dy},${endY - dx}` }),
  );
}

function marks(kind: string, cell: Cell | undefined) {
  const classes = [kind, cell?.isExtracted && "extracted", cell?.isAdded && "added"];
  return { class: classes.filter(Boolean).join(" "), "data-node": cell?.name ?? "" };
}
