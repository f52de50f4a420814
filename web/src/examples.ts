/** What is one click away. The first of each list is what a new visitor sees. */

import { BLANK_CALCULATOR, BLANK_WORKBENCH } from "./state";

const question = (set: Partial<typeof BLANK_CALCULATOR>) => ({ ...BLANK_CALCULATOR, ...set });

const run = (rules: string[], set: Partial<typeof BLANK_WORKBENCH>) => ({
  ...BLANK_WORKBENCH,
  rules: rules.join("\n"),
  ...set,
});

export const QUESTIONS = {
  "A cancelled pole": question({ expression: "(x^2 - 1)/(x - 1) + a*sin(t)^2 + a*cos(t)^2" }),
  "Nested roots": question({
    op: "equal",
    syntax: "latex",
    expression: String.raw`\sqrt{5 + 2\sqrt6}`,
    other: String.raw`\sqrt2 + \sqrt3`,
  }),
  "A false identity": question({ op: "equal", expression: "sqrt(1/t)", other: "1/sqrt(t)" }),
  "An assumption": question({ expression: "sqrt(x^2) + cos(2*pi*n)", assume: "x < 0; integer(n)" }),
  "Bernoulli numbers": question({ op: "series", expression: "x/(exp(x) - 1)", order: "10" }),
  "An arctangent": question({ op: "integrate", expression: "(x + 1)/(x^2 + 4)^2" }),
};

export const RUNS = {
  "A common factor": run(
    [
      "# ?a matches any term.",
      "swap-sum: ?a + ?b => ?b + ?a",
      "swap-product: ?a*?b => ?b*?a",
      "factor: ?a*?b + ?a*?c => ?a*(?b + ?c)",
      "cancel: ?a*?b/?a => ?b",
      "dream: (?a + ?b)^2 => ?a^2 + ?b^2",
    ],
    { term: "(x*y + z*x)/x" },
  ),
  "Shifts and products": run(
    [
      "# A shift looks cheap, but hides the answer.",
      "# An e-graph keeps both forms.",
      "shift: ?a*2 => shl(?a, 1)",
      "regroup: (?a*?b)/?c => ?a*(?b/?c)",
      "one: ?a*1 => ?a",
    ],
    { term: "(a*2)/2" },
  ),
  "Rules with algebra": run(
    [
      "# No rule reorders the sum: algebra does.",
      "versine: vers(?x) => 1 - cos(?x)",
      "halving: 1 - cos(2*?x) => 2*sin(?x)^2",
      "circle: sin(?x)^2 + cos(?x)^2 => 1",
    ],
    { term: "vers(2*t)/2 + b + cos(t)^2", algebra: "on" },
  ),
  "Facts and congruence": run(["twice: f(f(?x)) => ?x"], {
    term: "f(f(2*x + 2)) - g(2*y) + g(2*x + 2)",
    facts: "y = x + 1",
    algebra: "on",
  }),
  "An explosion": run(
    [
      "# Seven terms have 127 partial sums.",
      "# Try it with algebra, too.",
      "swap: ?a + ?b => ?b + ?a",
      "regroup: (?a + ?b) + ?c <=> ?a + (?b + ?c)",
    ],
    { term: "a + b + c + d + e + f + g", nodes: "5000" },
  ),
};

export const START = { ...QUESTIONS["A cancelled pole"], ...RUNS["A common factor"] };
