import { expect, test } from "vitest";
import { recover, recoveryCases } from "../../scripts/recovery.js";
import * as lab from "../../src/index.js";
import { average, column, demGbp, expectNear, expectRelative, readJson, SHARED, testWithRealData } from "../support.js";

test("all 16 figures of Fiorentini, Calzolari and Panattoni (1996) have five correct digits", () => {
  const { params, standardErrors, logLikelihood } = lab.fit(demGbp, { variance: lab.garch() });
  const published = [
    [params, [-0.00619041, 0.0107613, 0.153134, 0.805974]],
    [standardErrors.hessian, [0.00846212, 0.00285271, 0.0265228, 0.0335527]],
    [standardErrors.opg, [0.00843359, 0.00132298, 0.0139737, 0.0165604]],
    [standardErrors.robust, [0.00918935, 0.00649319, 0.0535317, 0.0724614]],
  ];
  for (const [ours, theirs] of published)
    ["mu", "omega", "alpha", "beta"].forEach((name, index) => expectRelative(ours[name], theirs[index], 1e-5, name));
  expectNear(logLikelihood, -1106.607881, 1e-6);
});

test("EGARCH on DEM/GBP reaches rugarch's log-likelihood", () => {
  expectNear(lab.fit(demGbp, { variance: lab.egarch(), initialVariance: "sample" }).logLikelihood, -1102.25799, 1e-5);
});

testWithRealData("APARCH on the Nikkei gives Laurent's estimates to four digits", () => {
  const { params, logLikelihood } = lab.fit(column(`${SHARED}/data/benchmarks/nikkei.csv`, 1), {
    variance: lab.aparch(),
  });
  const published = { mu: 0.04016, omega: 0.04028, alpha: 0.15189, gamma: 0.46892, beta: 0.84713, delta: 1.33403 };
  for (const name in published) expectRelative(params[name], published[name], 1e-4, name);
  expectNear(logLikelihood, -6549.457516, 1e-6);
});

const fromR = readJson("test/reference/r.json");

test.each([
  ["norm", lab.normal()],
  ["std", lab.studentT()],
  ["ged", lab.ged()],
])("at fGarch's %s estimates, the likelihood and forecasts are fGarch's", (law, errors) => {
  const names = ["mu", "omega", "alpha", "beta", ...errors.parameters.map(({ name }) => name)];
  const fixed = Object.fromEntries(names.map((name, index) => [name, fromR[law][index]]));
  const theirs = lab.fit(demGbp, { variance: lab.garch(), errors }, { fixed });
  expectNear(theirs.logLikelihood, fromR[law].at(-1), 1e-7);
  lab
    .forecast(theirs, { horizon: 5 })
    .volatility.forEach((value, step) => expectRelative(value, fromR[`${law}Forecast`][step], 1e-9));
});

test("over simulated series, no fit ends below the truth and 95% intervals cover about 95%", () => {
  const results = recoveryCases(lab).map((entry) => recover(lab, entry, 10));
  expect(results.map(({ below, unconverged }) => below + unconverged)).toEqual(results.map(() => 0));
  expectNear(average(results.flatMap(({ coverage }) => coverage)), 0.95, 0.035);
});
