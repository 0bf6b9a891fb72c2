import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toSvg } from "../../src/files/pictures.js";
import * as lab from "../../src/index.js";
import { saveChart } from "../../src/node.js";
import { demGbp, scratchFolder } from "../support.js";

const model = { variance: lab.gjr(), errors: lab.studentT() };
const returns = demGbp.slice(0, 500);
const fit = lab.fit(returns, model);
const posterior = await lab.sample(returns, model, { draws: 200, burnIn: 100, chains: 2 });
const { folder } = scratchFolder();

test.each([
  ["Size of return (%)", lab.volatilityChart(fit)],
  ["Quantile of the fitted Student-t distribution", lab.qqChart(fit)],
  ["Autocorrelation", lab.acfChart({ returns })],
  ["Next day's volatility (%)", lab.newsImpactChart(fit)],
  ["5% to 95%", lab.forecastChart(fit, lab.forecast(fit, { horizon: 5, quantiles: [0.05, 0.95], paths: 200 }))],
  ["99% value at risk", lab.breachChart(lab.rollingForecast(returns, model, { window: 400, refitEvery: 100 }))],
  ["Chain 2", lab.traceChart(posterior)],
  ["Posterior density", lab.posteriorChart(posterior)],
])("the chart with the text %s draws", async (text, chart) => {
  const svg = await toSvg(chart);
  expect(svg).toContain(`>${text}<`);
  expect(svg).not.toMatch(/NaN|undefined/);
});

test("a long series is thinned without losing its extremes", () => {
  const y = Array.from({ length: 100_000 }, (_, day) => (day === 54_321 ? -99 : Math.sin(day)));
  const [rows] = Object.values(
    lab.plot({ x: "x", y: "y", layers: [{ name: "a", x: y.map((_, day) => day), y }] }).datasets,
  );
  expect(rows.length).toBeLessThan(7000);
  expect(rows).toContainEqual({ x: 54_321, y: -99 });
});

test("names stay text, in every format", async () => {
  const name = `<script>alert("a\\")</script>'`;
  const chart = lab.plot({
    title: name,
    x: name,
    y: name,
    layers: [1, 2].map((k) => ({ name: name + k, x: [1, 2], y: [k, 3] })),
  });
  for (const [ending, start] of [
    ["svg", "<svg"],
    ["png", "\x89PNG"],
    ["pdf", "%PDF"],
    ["json", '{"$schema'],
  ]) {
    await saveChart(join(folder, `chart.${ending}`), chart);
    expect(readFileSync(join(folder, `chart.${ending}`), "latin1").startsWith(start)).toBe(true);
  }
  const svg = readFileSync(join(folder, "chart.svg"), "utf8");
  expect(svg).toContain("&lt;script&gt;");
  expect(svg).not.toContain("<script");
});
