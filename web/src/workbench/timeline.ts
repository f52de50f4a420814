/** The slider over the stages of a run, and the button that plays them. */

import { find } from "../dom";
import type { Stage } from "../engine/protocol";
import type { Store } from "../state";

const STAGE_MS = 1100;

export class Timeline {
  #slider = find<HTMLInputElement>("#stage");
  #button = find<HTMLButtonElement>("#play");
  #store: Store;
  #last = 0;
  /** The last stage in which anything merged. */
  #latest = 0;
  #timer: number | undefined;

  constructor(store: Store) {
    this.#store = store;
    this.#slider.addEventListener("input", () => {
      this.#pause();
      this.#go(this.#slider.valueAsNumber);
    });
    this.#button.addEventListener("click", () => (this.#timer ? this.#pause() : this.#play()));
    store.watch(() => this.#show(), ["stage"]);
  }

  get current(): number {
    const { stage } = this.#store.state;
    return /^\d+$/.test(stage) ? Math.min(Number(stage), this.#last) : this.#latest;
  }

  reset(stages: Stage[]) {
    this.#pause();
    this.#last = Math.max(stages.length - 1, 0);
    this.#latest = Math.max(
      stages.findLastIndex(({ merges }) => merges.length > 0),
      0,
    );
    this.#show();
  }

  /** Names the current stage. */
  label(name: string) {
    this.#slider.ariaValueText = name;
    find("#stage-name").textContent = name;
  }

  #show() {
    this.#slider.max = `${this.#last}`;
    this.#slider.value = `${this.current}`;
    this.#slider.disabled = this.#button.disabled = this.#last === 0;
  }

  /** At the last merge the slider stays at the last merge, however long the next run is. */
  #go(stage: number) {
    this.#store.update({ stage: stage !== this.#latest ? `${stage}` : "" });
  }

  #play() {
    if (this.current >= this.#latest) this.#go(0);
    this.#button.textContent = "Pause";
    this.#timer = window.setInterval(() => {
      this.#go(this.current + 1);
      if (this.current === this.#last) this.#pause();
    }, STAGE_MS);
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#button.textContent = "Play";
  }
}
