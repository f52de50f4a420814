import { expect } from "@playwright/test";
import { QUESTIONS } from "../src/examples";
import { button, formulas, open, settled, test } from "./fixtures";

/** It takes many seconds in any build. */
const LONG_JOB = "(1 + x + y + z + w)^60 * (2 + x - y + z + w)^60";

test("simplifies as you type, with conditions and a proof", async ({ page }) => {
  await page.goto("./");
  await page.getByLabel("Expression").fill("(x^2 - 4)/(x - 2)");
  await expect(page.getByRole("status")).toHaveText("x + 2");
  await expect(formulas(page, "#typeset")).toHaveText(/x \+ 2$/);
  await expect(formulas(page, "[aria-label=Conditions]")).toHaveText(/x - 2 ≠ 0$/);

  await page.getByLabel("Expression").fill("b*sin(2*u)^2 + b*cos(2*u)^2");
  await page.getByRole("button", { name: "Simplify" }).click();
  await expect(page.getByRole("status")).toHaveText("b");
  await expect(page.locator("#proof")).toContainText("pythagoraswith ?x = 2*u");
  await expect(page.getByLabel("Conditions")).toHaveCount(0);
});

test("compares, with a witness where the sides differ", async ({ page }) => {
  await open(page, { expression: String.raw`\frac{\sqrt8}{2}` });
  await expect(page.getByLabel("Syntax")).toHaveValue("latex");
  await button(page, "Compare").click();
  await page.getByLabel("Compare with").fill(String.raw`\sqrt2`);
  await expect(page.getByRole("status")).toHaveText("equal");

  await page.getByLabel("Expression").fill(String.raw`\sqrt{x^2}`);
  await page.getByLabel("Compare with").fill("x");
  await expect(page.getByRole("status")).toHaveText("different");
  await expect(formulas(page, "[aria-label=Witness]")).toHaveText(/x = -/);
  await page.getByLabel("Assume").fill("x > 0; y > 0");
  await expect(page.getByRole("status")).toHaveText("equal");
});

test("expands, with integers and exponents past 32 bits", async ({ page }) => {
  await open(page, { expression: "(2^40*x^4294967297 - 3)^2" });
  await button(page, "Expand").click();
  await expect(page.getByRole("status")).toHaveText(
    `${2n ** 80n}*x^8589934594 - ${6n * 2n ** 40n}*x^4294967297 + 9`,
  );
  await button(page, "Series").click();
  await page.getByLabel("Expression").fill("1/(1 - x - x^4294967297)");
  await page.getByLabel("Order").fill("3");
  await expect(page.getByRole("status")).toHaveText("1 + x + x^2 + O(x^3)");
  await page.getByLabel("Expression").fill("abs(x)");
  await page.getByLabel("Side").selectOption("Below");
  await expect(page.getByRole("status")).toHaveText("-x + O(x^3)");
});

test("uses the sound rules of the workbench when asked", async ({ page }) => {
  await open(page, {
    expression: "dbl(x) - x",
    rules: "double: dbl(?a) => 2*?a\nfalse: ?a + 1 => ?a",
  });
  await expect(page.getByRole("status")).toContainText("dbl(x)");
  await page.getByLabel("Use the workbench").check();
  await expect(page.getByRole("status")).toHaveText("x");
  await expect(page.locator("#proof")).toContainText("double");
});

test("names the cause of an error, and marks its place", async ({ page }) => {
  await open(page, { expression: "π + (x * ) + 1" });
  await expect(page.getByRole("status").locator("mark")).toHaveText(")");
  await page.getByLabel("Expression").fill("1/(x - x)");
  await expect(page.getByRole("status")).toContainText("division by zero");
});

test("takes deep input and long answers", async ({ page }) => {
  await open(page, { op: "normalize", expression: `${"-(".repeat(5000)}x${")".repeat(5000)}` });
  await expect(page.getByRole("status")).toHaveText("x");
  await page.getByLabel("Expression").fill("(x + y)^400");
  await expect(page.getByRole("status")).toHaveText(/^x\^400 \+ 400\*x\^399\*y .*…$/);
  await expect(page.locator("#typeset")).toContainText("too long to typeset");
});

test("a long job can be stopped or replaced, and its worker ends", async ({ page }) => {
  await open(page, { op: "normalize", expression: "x + x" });
  await expect(page.getByRole("status")).toHaveText("2*x");
  const [worker] = page.workers();
  await page.getByLabel("Expression").fill(LONG_JOB);
  await button(page, "Stop").click();
  await expect(page.getByRole("status")).toHaveText("Stopped.");
  await expect.poll(() => page.workers()).not.toContain(worker);

  await page.getByLabel("Expression").press("Enter");
  await expect(button(page, "Stop")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(button(page, "Stop")).toBeHidden();

  await page.keyboard.press("Enter");
  await expect(button(page, "Stop")).toBeVisible();
  await page.getByLabel("Expression").fill("y*y");
  await expect(page.getByRole("status")).toHaveText("y^2");
});

test("every example has a typeset answer", async ({ page }) => {
  await open(page, { view: "calculator" });
  for (const title of Object.keys(QUESTIONS)) {
    await button(page, title).click();
    await settled(page, "Answer");
    await expect(page.locator("#typeset :is(.katex, .equal, .different)"), title).toBeVisible();
  }
});
