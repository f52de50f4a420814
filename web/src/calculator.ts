/** The calculator: one op on what is typed, with the evidence for its answer. */

import { brief, type Child, copyOnClick, counted, find, html, prose } from "./dom";
import { Engine, type Formula } from "./engine";
import type { Answer, Request } from "./engine/protocol";
import { Jobs } from "./jobs";
import { drawProof } from "./proof";
import { check, soundRules } from "./rules";
import { BLANK_CALCULATOR, factsIn, type Key, type State, type Store } from "./state";
import { failure, typeset } from "./typeset";

/** A browser is slow to lay out more text than this. The button copies all of it. */
const MOST_TEXT = 10_000;
const MOST_CONDITIONS = 20;

const VERDICTS: Record<string, { title: string; sign: string }> = {
  equal: { title: "Equal", sign: "=" },
  different: { title: "Different", sign: "\\neq" },
  unknown: { title: "Not decided", sign: "\\overset{?}{=}" },
};

type Question = Request & { args: string[]; input: string };

interface Shown {
  reading?: Child[];
  typeset?: Child[];
  evidence?: Child[];
  status: Child[];
  copy?: Formula;
}

const engine = new Engine();
/** What the buttons copy, while an answer is shown. */
let copy: Formula | undefined;

export function startCalculator(store: Store) {
  let hasAnswer = false;
  const jobs = new Jobs(find("#answer"), (message) => {
    const note = html("p", { class: "note" }, hasAnswer ? `No proof. ${message}` : message);
    if (hasAnswer) find("#proof").replaceChildren(note);
    else show({ status: [note] });
  });
  const run = (state: State, pause?: number) => {
    hasAnswer = false;
    const job = async (signal: AbortSignal) => {
      const request = await requestFor(state, signal);
      const answer = await calculate(request, signal);
      hasAnswer = answer !== undefined;
      if (answer?.result === "equal" || (answer && state.op === "simplify")) {
        await prove(request, signal);
      }
    };
    jobs.start(job, pause);
  };

  const keys = [...Object.keys(BLANK_CALCULATOR), "view", "rules"] as Key[];
  store.watch(showFields, ["op"]);
  store.watch((state) => state.view === "calculator" && run(state), keys);

  // Asking again restarts a job that was stopped.
  find(".ops").addEventListener("click", () => run(store.state, 0));
  find(".question").addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target instanceof HTMLInputElement) run(store.state, 0);
  });
  copyOnClick(find("#copy-text"), () => copy?.text ?? "");
  copyOnClick(find("#copy-latex"), () => copy?.latex ?? "");
}

function showFields({ op }: State) {
  for (const field of document.querySelectorAll<HTMLElement>("[data-ops]")) {
    field.hidden = !field.dataset.ops?.split(" ").includes(op);
  }
}

async function requestFor(state: State, signal: AbortSignal): Promise<Question> {
  const given = (key: Key) => {
    const isShown = !find(`[name=${key}]`).closest<HTMLElement>("[data-ops]")?.hidden;
    return (isShown && state[key].trim()) || undefined;
  };
  return {
    op: state.op,
    args: state.op === "equal" ? [state.expression, state.other] : [state.expression],
    input: state.syntax,
    assume: factsIn(state.assume),
    var: given("variable"),
    at: given("at"),
    order: given("order"),
    side: given("side"),
    rule_text:
      given("useRules") && soundRules(state.rules, await check(engine, state.rules, signal)),
  };
}

/** Shows the reply to a request, and returns it if it is an answer. */
async function calculate(request: Question, signal: AbortSignal) {
  const { op, args, input } = request;
  if (args.some((text) => !text.trim())) {
    const hint = op === "equal" ? "Type the two sides to compare." : "Type, or pick an example.";
    return void show({ status: [html("p", { class: "note" }, hint)] });
  }
  const reply = await engine.ask(request, signal);
  if ("error" in reply) return void show({ status: failure(reply.error, args) });

  const read = await Promise.all(args.map((text) => engine.formula(text, signal, input)));
  const evidence = await drawEvidence(reply, signal);
  const { result } = reply;
  const status: Child[] = [brief(result, MOST_TEXT)];
  const verdict = op === "equal" ? VERDICTS[result] : undefined;
  if (verdict) {
    const title = html("strong", { class: `verdict ${result}` }, verdict.title);
    const reading = read.map(typeset);
    reading.splice(1, 0, typeset({ text: "", latex: `{}${verdict.sign}{}` }));
    show({ reading, typeset: [title], evidence, status });
  } else {
    const formula = await engine.formula(result, signal);
    const length = `${counted(result.length, "character")}, too long to typeset.`;
    const large = formula.latex ? typeset(formula) : html("p", { class: "note" }, length);
    show({ reading: read.map(typeset), typeset: [large], evidence, status, copy: formula });
  }
  return reply;
}

/** The conditions or the witness, and whatever else qualifies an answer. */
async function drawEvidence(answer: Answer, signal: AbortSignal) {
  const relation = async (left: string, sign: "=" | "≠", right: string) => {
    const [a, b] = [await engine.formula(left, signal), await engine.formula(right, signal)];
    const latex = a.latex && b.latex && `${a.latex} ${sign} ${b.latex}`;
    return html("li", {}, typeset({ text: `${left} ${sign} ${right}`, latex }));
  };
  const list = async (word: string, name: string, all: Parameters<typeof relation>[]) => {
    if (all.length === 0) return [];
    const items = await Promise.all(all.slice(0, MOST_CONDITIONS).map((one) => relation(...one)));
    const more = all.length - items.length;
    if (more > 0) items.push(html("li", {}, `and ${more} more`));
    return [html("div", {}, html("span", {}, word), html("ul", { "aria-label": name }, ...items))];
  };
  const conditions = answer.conditions ?? [];
  const point = Object.entries({ ...answer.witness, ...answer.witness_calls });
  const notes = [answer.reason ?? [], answer.warnings ?? []].flat().slice(0, MOST_CONDITIONS);
  return [
    ...(await list(
      "where",
      "Conditions",
      conditions.map((zero) => [zero, "≠", "0"]),
    )),
    ...(await list(
      "at",
      "Witness",
      point.map(([name, value]) => [name, "=", value]),
    )),
    ...notes.map((note) => html("p", { class: "warning" }, ...prose(note))),
  ];
}

/** A proof can cost far more than its answer, so it is asked for afterwards. */
async function prove(request: Request, signal: AbortSignal) {
  const reply = await engine.ask({ ...request, explain: true }, signal);
  if ("error" in reply) throw new Error(reply.error.message);
  if (!reply.proof || reply.proof.length < 2) return;
  const parts = await drawProof(reply.proof, (text) => engine.formula(text, signal));
  find("#proof").replaceChildren(...parts);
}

function show(shown: Shown) {
  for (const part of ["reading", "typeset", "evidence"] as const) {
    find(`#${part}`).replaceChildren(...(shown[part] ?? []));
  }
  find("#result").replaceChildren(...shown.status);
  find("#proof").replaceChildren();
  copy = shown.copy;
  find("#copy-text").hidden = !copy;
  find("#copy-latex").hidden = !copy?.latex;
}
