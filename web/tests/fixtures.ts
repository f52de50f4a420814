import { test as base, expect, type Page } from "@playwright/test";
import type { State } from "../src/state";

/** Every test also fails on an error in the page, a dialog, or a request to another host. */
export const test = base.extend({
  context: async ({ context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    context.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
    context.on("request", (sent) => sent.url().startsWith(`${baseURL}`) || faults.push(sent.url()));
    await use(context);
    expect(faults).toEqual([]);
  },
});

export async function open(page: Page, state: Partial<State>) {
  await page.goto(`./#${new URLSearchParams(state)}`);
}

export function button(page: Page, name: string) {
  return page.getByRole("button", { name, exact: true });
}

/** Waits until a panel has no job. */
export async function settled(page: Page, name: "Answer" | "E-graph") {
  await expect(page.getByRole("region", { name })).toHaveAttribute("aria-busy", "false");
}

/** The LaTeX of the formulas that are typeset in a part of the page. */
export function formulas(page: Page, part: string) {
  return page.locator(`${part} .katex annotation`);
}
