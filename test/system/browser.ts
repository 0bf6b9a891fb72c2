import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll } from "vitest";
import { succeed } from "../support.js";

/** Chromium from the PATH, or from the variable CHROMIUM. */
export async function openBrowser() {
  const executablePath =
    process.env.CHROMIUM ?? succeed("sh", ["-c", "command -v chromium || command -v chromium-browser"]).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-background-networking", "--disable-quic"],
  });
  afterAll(() => browser.close());
  return browser;
}

/** Opens a page of a book from its file, offline. `faults` gathers its errors, and any request elsewhere. */
export async function openPage(browser, folder, file, options = {}) {
  const page = await (await browser.newContext({ offline: true, ...options })).newPage();
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(join(folder, file)).href);
  return { page, faults };
}

/** Scrolls to a figure, and gives its canvas once it is drawn. */
export async function drawn(figure) {
  await figure.scrollIntoViewIfNeeded();
  await figure.locator("canvas").waitFor();
  return figure.locator("canvas");
}
