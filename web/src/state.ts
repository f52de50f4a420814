/** All that the user has set. It is flat text, so that a link and a form can each hold the whole. */

export const BLANK_CALCULATOR = {
  op: "simplify",
  syntax: "infix",
  expression: "",
  other: "",
  variable: "",
  at: "",
  order: "",
  side: "",
  assume: "",
  useRules: "",
};

export const BLANK_WORKBENCH = {
  rules: "",
  term: "",
  notation: "infix",
  facts: "",
  iterations: "",
  nodes: "",
  algebra: "",
  builtIn: "",
  /** The place of the slider. Empty is the last stage in which anything merged. */
  stage: "",
};

const BLANK = { view: "calculator", ...BLANK_CALCULATOR, ...BLANK_WORKBENCH };

/** A checkbox is "on" or empty. */
export type State = typeof BLANK;
export type Key = keyof State;

const KEYS = Object.keys(BLANK) as Key[];

const CHOICES: Partial<Record<Key, string[]>> = {
  view: ["calculator", "workbench"],
  op: ["simplify", "equal", "normalize", "factor", "series", "diff", "integrate"],
  syntax: ["infix", "latex"],
  side: ["+", "-"],
  notation: ["infix", "latex", "sexpr"],
};

export function toFragment(state: State): string {
  const set = KEYS.filter((key) => key === "view" || state[key] !== BLANK[key]);
  return `#${new URLSearchParams(set.map((key) => [key, state[key]]))}`;
}

/** The state in a link. A field that is missing, or none of its choices, is blank. */
export function fromFragment(fragment: string): State {
  const [fields, state] = [new URLSearchParams(fragment.slice(1)), { ...BLANK }];
  for (const key of KEYS) {
    const value = fields.get(key);
    if (value !== null && (CHOICES[key]?.includes(value) ?? true)) state[key] = value;
  }
  return state;
}

export class Store {
  state = BLANK;
  #watchers: { keys: Key[]; react: (state: State) => void }[] = [];

  update(changes: Partial<State>) {
    const before = this.state;
    this.state = { ...before, ...changes };
    for (const { keys, react } of this.#watchers) {
      if (keys.some((key) => before[key] !== this.state[key])) react(this.state);
    }
  }

  /** Calls `react` now, and whenever one of the keys has changed. */
  watch(react: (state: State) => void, keys = KEYS) {
    this.#watchers.push({ keys, react });
    react(this.state);
  }
}

/** The facts in a field, which semicolons part. */
export function factsIn(text: string): string[] {
  // `\;` is a space in LaTeX.
  return text.split(/(?<!\\);/).filter((fact) => fact.trim());
}
