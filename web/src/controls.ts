/** Ties each control to the field of the state that it names, and the state to the address. */

import { copyOnClick, find, html } from "./dom";
import { fromFragment, type Key, type State, type Store, toFragment } from "./state";

/** Browsers refuse a page that rewrites its address many times a second. */
const ADDRESS_DELAY_MS = 300;

export function bindControls(store: Store) {
  for (const button of document.querySelectorAll<HTMLButtonElement>("button[name]")) {
    const key = button.name as Key;
    button.addEventListener("click", () => store.update({ [key]: button.value }));
    const show = (state: State) => {
      button.ariaPressed = `${state[key] === button.value}`;
    };
    store.watch(show, [key]);
  }
  for (const field of document.querySelectorAll<HTMLInputElement>("input[name], select[name]")) {
    const [key, isBox] = [field.name as Key, field.type === "checkbox"];
    Object.assign(field, { spellcheck: false, autocomplete: "off", autocapitalize: "off" });
    field.addEventListener("input", () => {
      store.update({ [key]: isBox && !field.checked ? "" : field.value });
    });
    const show = (state: State) => {
      if (isBox) field.checked = state[key] !== "";
      else if (field.value !== state[key]) field.value = state[key];
    };
    store.watch(show, [key]);
  }
}

export function bindAddress(store: Store) {
  const link = () => new URL(toFragment(store.state), location.href).href;
  let timer = 0;
  store.watch(() => {
    clearTimeout(timer);
    timer = window.setTimeout(() => history.replaceState(null, "", link()), ADDRESS_DELAY_MS);
  });
  addEventListener("hashchange", () => store.update(fromFragment(location.hash)));
  copyOnClick(find("#copy-link"), link);
}

/** Switches a choice of syntax to LaTeX when a backslash is typed, which infix has only in names. */
export function detectLatex(store: Store, syntax: Key, text: Key) {
  store.watch(
    (state) => {
      const hasCommand = /^[^`]*\\/.test(state[text]);
      if (hasCommand && state[syntax] === "infix") store.update({ [syntax]: "latex" });
    },
    [text],
  );
}

export function offerExamples(
  store: Store,
  place: HTMLElement,
  examples: Record<string, Partial<State>>,
) {
  for (const [title, example] of Object.entries(examples)) {
    const button = html("button", { type: "button" }, title);
    button.addEventListener("click", () => store.update(example));
    const keys = (Object.keys(example) as Key[]).filter((key) => key !== "stage");
    store.watch((state) => {
      button.ariaCurrent = `${keys.every((key) => state[key] === example[key])}`;
    }, keys);
    place.append(button);
  }
}
