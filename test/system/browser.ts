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
