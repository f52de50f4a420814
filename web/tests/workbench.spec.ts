import { expect, type Page } from "@playwright/test";
import { RUNS } from "../src/examples";
import { button, formulas, open, settled, test } from "./fixtures";

const FACTORING = {
  view: "workbench",
  rules: "swap: ?a*?b => ?b*?a\nfactor: ?a*?b + ?a*?c => ?a*(?b + ?c)",
  term: "x*y + z*x",
};

async function labels(page: Page, kind: string) {
  return (await page.locator(`#graph .enode${kind}`).allTextContents()).sort().join(" ");
}

test("shows each verdict on its line, and runs the sound rules", async ({ page }) => {
  await open(page, { view: "workbench", term: "(p + q)^2*1" });
  const editor = page.getByRole("textbox", { name: "Rules" });
  await editor.fill("# notes\n?a*1 => ?a\n(?a + ?b)^2 => ?a^2\n?a + => ?a\nf(?a) => g(?a)");
  const lines = editor.locator(".cm-line");
  const verdicts = () => lines.evaluateAll((all) => all.map((line) => line.dataset.verdict));
  await expect.poll(verdicts).toEqual([undefined, "identity", "false", "error", "trusted"]);
  await expect(editor.locator("[data-verdict=false] + .remark")).toHaveText(/at \?a = .*, \?b = /);
  await expect(page.locator("#tally")).toHaveText("4 checked, 2 left out of the run");
  await expect(formulas(page, "#best")).toHaveText(/\\left\(p \+ q\\right\)\^\{2\}$/);

  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("?a +");
  await expect(editor.locator(".remark")).toHaveText([/needs =>/]);
  await expect(lines).toHaveText(["?a +"]);
});

test("the slider shows each iteration, with its term and its merges", async ({ page }) => {
  await open(page, FACTORING);
  await expect(page.locator("#stop")).toHaveText("saturated");
  const [slider, merges] = [page.getByRole("slider"), page.locator("#merges li")];
  await slider.press("Home");
  await expect(page.locator("#drawn")).toHaveText("6 nodes in 6 classes");
  expect(await labels(page, ".extracted")).toBe("+ x y z × ×");
  await expect(merges).toHaveCount(0);

  await slider.press("ArrowRight");
  await expect(page.locator("#drawn")).toHaveText("8 nodes in 6 classes");
  expect(await labels(page, ".added")).toBe("× ×");
  await expect(page.locator("#graph .edge")).toHaveCount(10);
  await expect(merges).toHaveText(["swapx*y = y*x", "swapz*x = x*z"]);
  await expect(page.locator("#growth desc")).toHaveText("8 nodes in 6 classes");

  await slider.press("ArrowRight");
  await expect(formulas(page, "#best")).toHaveText(/x \\left\(y \+ z\\right\)$/);
  expect(await labels(page, ".extracted")).toBe("+ x y z ×");
  await expect(page.locator("#graph .caption")).toHaveText("factor");
  await merges.first().focus();
  expect(await labels(page, ".chosen")).toBe("+ ×");

  await button(page, "Play").click();
  await expect(slider).toHaveValue("4");
  await expect(button(page, "Play")).toBeVisible();
});

test("names the merges that no rule made", async ({ page }) => {
  const term = "f(x + y) + g(y + x) + a";
  await open(page, { view: "workbench", term, facts: "a = b", algebra: "on", stage: "0" });
  const merges = page.locator("#merges");
  await expect(merges).toContainText("algebrax + y = y + x");
  await expect(merges).toContainText("assumptiona = b");
  await open(page, { view: "workbench", term: "f(p*1) + f(p)", rules: "one: ?a*1 => ?a" });
  await expect(merges.locator(".pill")).toHaveText(["one", "congruence"]);
});

test("every example is drawn, and a large graph in part", async ({ page }) => {
  await open(page, { view: "workbench" });
  await settled(page, "E-graph");
  for (const title of Object.keys(RUNS)) {
    await button(page, title).click();
    await settled(page, "E-graph");
    await expect(page.locator("#graph .enode.extracted").first(), title).toBeVisible();
  }
  await expect(page.locator("#drawn")).toHaveText(/^\d\d drawn of [\d,]{3,} nodes/);
});

test("a long run can be stopped, and a bad limit is named", async ({ page }) => {
  const rules = "?a + ?b => ?b + ?a\n(?a + ?b) + ?c <=> ?a + (?b + ?c)";
  const term = [..."abcdefghjklmnopq"].join(" + ");
  await open(page, { view: "workbench", rules, term, iterations: "99", nodes: "1000000" });
  await button(page, "Stop").click();
  await expect(page.locator("#run-message")).toHaveText("Stopped.");
  await page.getByLabel("Iterations").fill("many");
  await expect(page.locator("#run-message")).toContainText("iterations");
  await page.getByLabel("Iterations").fill("1");
  await expect(page.locator("#stop")).toHaveText("iteration limit");
});
