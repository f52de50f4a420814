/** The workbench: rules are checked as they are typed, and their run is shown a stage at a time. */

import { type Child, counted, find, html } from "../dom";
import { Engine } from "../engine";
import type { Saturation } from "../engine/protocol";
import { Jobs } from "../jobs";
import { check, isRefused } from "../rules";
import { BLANK_WORKBENCH, type Key, type State, type Store } from "../state";
import { failure, typeset } from "../typeset";
import { Canvas } from "./canvas";
import { RuleEditor } from "./editor";
import { drawGrowth, sizeText } from "./growth";
import { drawMerges, drawUses } from "./lists";
import { saturate } from "./run";
import { sceneOf } from "./scene";
import { Timeline } from "./timeline";

/** The parts that show a run. */
const PARTS = ["best", "stop", "drawn", "growth", "uses", "merges", "merge-count", "run-message"];

function put(id: string, ...children: Child[]) {
  find(`#${id}`).replaceChildren(...children);
}

export function startWorkbench(store: Store) {
  const [engine, canvas, timeline] = [new Engine(), new Canvas(), new Timeline(store)];
  const editor = new RuleEditor(find("#editor"), store);
  /** The run of the inputs as they are now, once it is known. */
  let run: Saturation | undefined;

  function showMessage(...message: Child[]) {
    run = undefined;
    for (const id of PARTS) put(id);
    put("run-message", ...message);
    canvas.clear();
    timeline.reset([]);
    timeline.label("");
  }

  async function compute(state: State, signal: AbortSignal) {
    const rules = await check(engine, state.rules, signal);
    editor.mark(rules);
    const refused = rules.filter(isRefused).length;
    put("tally", `${rules.length} checked`, refused > 0 ? `, ${refused} left out of the run` : "");
    if (!state.term.trim()) {
      return showMessage(html("p", { class: "note" }, "Type a term for the rules to run on."));
    }
    const reply = await saturate(engine, state, rules, signal);
    if ("error" in reply) return showMessage(...failure(reply.error, [state.term]));
    run = reply;
    timeline.reset(run.graph);
    put("run-message");
    put("stop", run.stop.replace("-", " "));
    find("#stop").classList.toggle("good", run.stop === "saturated");
    put("uses", ...drawUses(run.rules));
  }

  async function showStage({ graph, iterations }: Saturation, signal: AbortSignal) {
    const at = timeline.current;
    const [stage, size] = [graph[at], iterations[at]];
    if (!stage) return;
    const last = iterations.length - 1;
    timeline.label(size ? `Iteration ${at} of ${last}` : "At the end");
    put("growth", ...drawGrowth(iterations, at));
    put("merges", ...drawMerges(stage.merges, (nodes) => canvas.highlight(nodes)));
    const when = !size ? "at the end" : at === 0 ? "at the start" : `in iteration ${at}`;
    put("merge-count", `${stage.merges.length.toLocaleString("en")} ${when}`);

    const scene = sceneOf(stage);
    const [best] = await Promise.all([
      engine.formula(stage.best, signal),
      canvas.draw(scene, signal),
    ]);
    put("best", typeset(best));
    const drawn = scene.flatMap(({ cells }) => cells).filter(({ name }) => name).length;
    const total = size?.nodes ?? Object.keys(stage.nodes).length;
    const whole = size ? sizeText(size) : counted(total, "node");
    put("drawn", drawn < total ? `${drawn} drawn of ${whole}` : whole);
  }

  const jobs = new Jobs(find("#run"), (text) => showMessage(html("p", { class: "note" }, text)));
  function refresh(state: State) {
    const job = async (signal: AbortSignal) => {
      if (!run) await compute(state, signal);
      if (run) await showStage(run, signal);
    };
    jobs.start(job, run && 0);
  }
  function restart(state: State) {
    run = undefined;
    refresh(state);
  }

  const inputs = (Object.keys(BLANK_WORKBENCH) as Key[]).filter((key) => key !== "stage");
  store.watch(restart, inputs);
  store.watch(refresh, ["stage"]);
  // Asking again restarts a job that was stopped.
  find(".setup").addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target instanceof HTMLInputElement) restart(store.state);
  });
}
