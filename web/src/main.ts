import { startCalculator } from "./calculator";
import { bindAddress, bindControls, detectLatex, offerExamples } from "./controls";
import { find } from "./dom";
import { QUESTIONS, RUNS, START } from "./examples";
import { fromFragment, Store } from "./state";

const store = new Store();
store.update(location.hash ? fromFragment(location.hash) : START);
bindControls(store);
bindAddress(store);
detectLatex(store, "syntax", "expression");
detectLatex(store, "syntax", "other");
detectLatex(store, "notation", "term");
offerExamples(store, find("#calculator-examples"), QUESTIONS);
offerExamples(store, find("#workbench-examples"), RUNS);
startCalculator(store);

// The editor and the layout are most of the script, so they load when they are first shown.
let hasWorkbench = false;
store.watch(
  ({ view }) => {
    find("#calculator").hidden = view !== "calculator";
    find("#workbench").hidden = view !== "workbench";
    if (view === "workbench" && !hasWorkbench) {
      hasWorkbench = true;
      import("./workbench").then(({ startWorkbench }) => startWorkbench(store));
    }
  },
  ["view"],
);
