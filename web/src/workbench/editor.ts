/** The rule editor, with each rule's verdict on its line. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { type Line, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  WidgetType,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { html, prose } from "../dom";
import type { CheckedRule } from "../engine/protocol";
import { isRefused } from "../rules";
import type { Store } from "../state";
import { withoutPlace } from "../typeset";

const TOKENS: [RegExp, string | null][] = [
  [/^#.*/, "comment"],
  [/^\?[\p{L}\p{N}_]+/u, "variableName"],
  [/^(<=>|==?>|if\b|@\w+)/, "keyword"],
  [/^\d[\d.]*/, "number"],
  [/^[\p{L}\p{N}_]+/u, null],
];

const ruleLanguage = StreamLanguage.define({
  token(stream) {
    if (stream.sol() && stream.match(/^\s*[^\s:#()]+:/)) return "labelName";
    const token = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!token) stream.next();
    return token?.[1] ?? null;
  },
  languageData: { commentTokens: { line: "#" } },
});

/** A row under a rule, for what needs the writer's attention. */
class Remark extends WidgetType {
  text: string;
  tone: string;

  constructor(text: string, tone: "error" | "warning") {
    super();
    this.text = text;
    this.tone = tone;
  }

  override eq({ text, tone }: Remark) {
    return text === this.text && tone === this.tone;
  }

  toDOM() {
    return html("div", { class: `remark ${this.tone}` }, ...prose(withoutPlace(this.text)));
  }
}

/** The verdict is an attribute, since a browser may edit an element in a line into its text. */
function decorate(rule: CheckedRule, line: Line) {
  const { verdict, proved, message, warnings = [] } = rule;
  const name = verdict === "axiom" ? (proved ? "proved" : "trusted") : verdict.replace("-", " ");
  const remarks = warnings.map((text) => new Remark(text, "warning"));
  if (isRefused(rule)) remarks.unshift(new Remark(message.replace(`${verdict}: `, ""), "error"));
  return [
    Decoration.line({ attributes: { "data-verdict": name, title: message } }).range(line.from),
    ...remarks.map((widget) => Decoration.widget({ widget, block: true, side: 1 }).range(line.to)),
  ];
}

const setVerdicts = StateEffect.define<DecorationSet>();

const verdicts = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (before, { effects, changes }) =>
    effects.find((effect) => effect.is(setVerdicts))?.value ?? before.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class RuleEditor {
  #view: EditorView;

  constructor(parent: HTMLElement, store: Store) {
    const view = new EditorView({
      parent,
      doc: store.state.rules,
      extensions: [
        lineNumbers(),
        history(),
        // Tab is left to move the focus.
        keymap.of([...defaultKeymap, ...historyKeymap]),
        placeholder("name: ?a*1 => ?a"),
        ruleLanguage,
        syntaxHighlighting(classHighlighter),
        verdicts,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-labelledby": "rules-title", tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) store.update({ rules: state.doc.toString() });
        }),
      ],
    });
    this.#view = view;
    const show = ({ rules }: { rules: string }) => {
      if (rules === view.state.doc.toString()) return;
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: rules },
        effects: setVerdicts.of(Decoration.none),
      });
    };
    store.watch(show, ["rules"]);
  }

  /** Shows the verdicts on the text as it is now. */
  mark(rules: CheckedRule[]) {
    const { doc } = this.#view.state;
    const marks = rules
      .filter(({ line }) => line <= doc.lines)
      .flatMap((rule) => decorate(rule, doc.line(rule.line)));
    this.#view.dispatch({ effects: setVerdicts.of(Decoration.set(marks, true)) });
  }
}
