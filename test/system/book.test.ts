import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { CLI, readJson, scratchFolder, succeed } from "../support.js";
import { openBrowser } from "./browser.js";

const { folder } = scratchFolder();
const browser = await openBrowser();
// The whole book, as someone gets it who has no network and no data.
succeed(process.execPath, [CLI, "reproduce", "--offline", "--out", folder], {
  env: { GARCHLAB_DATA: "", GARCHLAB_PROJECT: folder },
});

async function open(file) {
  const page = await (await browser.newContext({ offline: true })).newPage();
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(file|data):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(join(folder, file)).href);
  return { page, faults };
}

test("stand-in data earns no verdict, and every printed figure has a claim", () => {
  const { claims } = readJson(join(folder, "claims.json"));
  const printed = readdirSync("data/published").flatMap((file) =>
    Object.values(readJson(`data/published/${file}`).tables),
  );
  expect(new Set(claims.map(({ paper, id }) => `${paper} ${id}`)).size).toBe(
    printed.flatMap(({ rows }) => Object.values(rows).flat()).filter(Boolean).length,
  );
  expect(claims.filter(({ data, verdict }) => data !== "replicated" && verdict !== "not compared")).toEqual([]);
});

test.each(readdirSync(folder).filter((file) => file.endsWith(".html")))(
  "%s opens offline, with live charts and no error",
  async (file) => {
    const { page, faults } = await open(file);
    for (const [index, figure] of (await page.locator("figure").all()).entries()) {
      await figure.scrollIntoViewIfNeeded();
      await page.locator("figure").nth(index).and(page.locator(".live")).locator("canvas").waitFor();
    }
    expect(await page.locator("main").innerText()).not.toMatch(/not yet computed|\[object|\$\$/);
    expect(faults).toEqual([]);
  },
);

test("a slider moves its curve, a time series has tooltips and zoom, and code folds away", async () => {
  const { page, faults } = await open("03-arch-nct.html");
  const expectRedraw = async (figure, action) => {
    await figure.scrollIntoViewIfNeeded();
    const picture = () => figure.locator("canvas").evaluate((canvas) => canvas.toDataURL());
    const before = await picture();
    await action();
    await expect.poll(async () => (await picture()) !== before, { timeout: 20_000 }).toBe(true);
  };
  const [density, returns] = [1, 2].map((index) => page.locator("figure").nth(index));
  await expectRedraw(density, () => density.locator("input[type=range]").first().fill("-1"));
  await expectRedraw(returns, async () => {
    await returns.locator("canvas").hover({ position: { x: 350, y: 120 } });
    await page.locator("#vg-tooltip-element.visible", { hasText: /20\d\d-\d\d-\d\d/ }).waitFor();
    await page.mouse.wheel(0, -300);
  });
  await page.getByRole("button", { name: "Hide all code" }).click();
  expect([await page.locator("details.code[open]").count(), faults]).toEqual([0, []]);
});
