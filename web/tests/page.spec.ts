import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { button, open, settled, test } from "./fixtures";

function fields(page: Page) {
  return page.locator("input, select, button[name]").evaluateAll((all: HTMLInputElement[]) => {
    return all.map(({ name, value, checked, ariaPressed }) => [name, value, checked, ariaPressed]);
  });
}

test("a link restores both views", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("./");
  await button(page, "Nested roots").click();
  await page.getByLabel("Assume").fill("α > 0");
  await button(page, "Workbench").click();
  await page.getByRole("textbox", { name: "Rules" }).fill("# 100% & more\nmine: ?a*?b => ?b*?a");
  await page.getByLabel("Merge by algebra").check();
  await page.getByLabel("Nodes").fill("77");
  await settled(page, "E-graph");
  await page.getByRole("slider").press("Home");
  await button(page, "Copy link").click();
  await expect(button(page, "Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await expect(page).toHaveURL(link);

  const other = await context.newPage();
  await other.goto(link);
  await expect(other.locator("#stage-name")).toContainText("Iteration 0");
  await expect(other.locator(".cm-line")).toHaveText(["# 100% & more", /^mine: /]);
  expect(await fields(other)).toEqual(await fields(page));
  await button(other, "Calculator").click();
  await expect(other.getByRole("status")).toHaveText("equal");
});

test("what a link carries stays text", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const name = `\`${markup}\``;
  const rules = `# ${markup}\nf(?a) => g(?a, ${name})\nh(?a) => \`<b>\`\n${markup}`;
  await open(page, { op: markup, stage: markup, expression: `${name}*1`, rules, term: "h(f(x))" });
  await expect(page.getByRole("status")).toHaveText(name);
  await expect(button(page, "Simplify")).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator("main :is(img, b, a)")).toHaveCount(0);
  await page.getByLabel("Expression").fill(`x ${markup}`);
  await expect(page.getByRole("status").locator("pre")).toContainText(markup);

  await button(page, "Workbench").click();
  await expect(page.locator("#graph")).toContainText("<b>");
  await expect(page.locator("#merges")).toContainText(markup);
  await expect(page.locator("#uses")).toContainText(markup);
  await expect(page.locator("main :is(img:not(.cm-widgetBuffer), b, a)")).toHaveCount(0);
});

test("the keyboard reaches everything", async ({ page }) => {
  const tabTo = async (selector: string) => {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    throw new Error(`Tab does not reach ${selector}`);
  };
  await page.goto("./");
  await tabTo("[value=workbench]");
  await tabTo("#expression");
  await page.keyboard.type("x^2 - 1");
  await tabTo("[value=factor]");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status")).toHaveText(/^(\(x [+-] 1\)\*?){2}$/);

  await button(page, "Workbench").press("Space");
  await settled(page, "E-graph");
  await tabTo(".cm-content");
  await tabTo("#stage");
  await tabTo("#graph");
  const drawing = page.locator("#graph > g");
  const fitted = (await drawing.getAttribute("transform")) ?? "";
  for (const key of ["ArrowLeft", "+"]) {
    await page.keyboard.press(key);
    await expect(drawing).not.toHaveAttribute("transform", fitted);
    await page.keyboard.press("0");
    await expect(drawing).toHaveAttribute("transform", fitted);
  }
  await tabTo("#merges li");
  await expect(page.locator("#graph .enode.chosen")).toHaveCount(2);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 340],
] as const) {
  test(`is accessible and fits, ${colorScheme} and ${width} wide`, async ({ page }) => {
    const inspect = async () => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => [id, html]))).toEqual(
        [],
      );
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    };
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await page.goto("./");
    await settled(page, "Answer");
    await inspect();
    await button(page, "Workbench").click();
    await settled(page, "E-graph");
    await inspect();

    const ground = await page.evaluate(() => getComputedStyle(document.documentElement).background);
    expect(Number(ground.match(/\d+/)) < 128).toBe(colorScheme === "dark");
  });
}
