import { expect, test } from "vitest";
import * as lab from "../../src/index.js";
import { demGbp, expectNear, expectRelative, readJson } from "../support.js";

const fromR = readJson("test/reference/r.json");
const [mu, omega, alpha, beta] = fromR.norm;
const atFgarch = lab.fit(demGbp, { variance: lab.garch() }, { fixed: { mu, omega, alpha, beta } });
const breaches = demGbp.map((value) => value < -1.1);
const lossOf = (level) =>
  lab.qlike(
    demGbp.map(() => level),
    lab.squares(demGbp),
  );

test.each(
  Object.entries({
    jarqueBera: lab.jarqueBera(demGbp.slice(0, 60)),
    ljungBox: lab.ljungBox(demGbp, 10),
    kolmogorovSmirnov: lab.kolmogorovSmirnov(
      demGbp.slice(0, 200).map((value) => value / 0.4),
      lab.normal().at(),
    ),
    archLm: lab.archLm(demGbp, 5),
    signBias: lab.signBias(atFgarch),
    kupiec: lab.kupiec(breaches, 0.99),
    independence: lab.christoffersen(breaches, 0.99).independence,
    dieboldMariano: lab.dieboldMariano(lossOf(0.2), lossOf(0.4)),
  }),
)("%s agrees with R", (name, { statistic, pValue }) => {
  expectRelative(statistic, fromR[name][0], 1e-7);
  // R cuts the series for Kolmogorov's distribution short, at about five digits.
  expectRelative(pValue, fromR[name][1], name === "kolmogorovSmirnov" ? 1e-4 : 1e-6);
});

test("descriptives and the ACF agree with R", () => {
  const { mean, sd, skewness, kurtosis } = lab.describe(demGbp);
  [mean, sd, skewness, kurtosis].forEach((value, index) => expectRelative(value, fromR.describe[index], 1e-11));
  lab.acf(lab.squares(demGbp), 5).forEach((value, lag) => expectRelative(value, fromR.acf[lag], 1e-11));
});

test("coverage tests cope with no breach at all", () => {
  const none = Array(250).fill(false);
  expectRelative(lab.kupiec(none, 0.99).statistic, -500 * Math.log(0.99), 1e-12);
  expect(lab.christoffersen(none, 0.99).independence).toMatchObject({ statistic: 0, pValue: 1 });
});

test("the likelihood ratio and the ranking follow fGarch's log-likelihoods", () => {
  const [normal, ged] = [lab.normal(), lab.ged()].map((errors) => lab.fit(demGbp, { variance: lab.garch(), errors }));
  const { statistic, degrees } = lab.likelihoodRatio(normal, ged);
  expectNear(statistic, 2 * (fromR.ged.at(-1) - fromR.norm.at(-1)), 0.01);
  expect(degrees).toBe(1);
  expect(() => lab.likelihoodRatio(ged, normal)).toThrow(/restricted fit first/);
  const { rows } = lab.compare([normal, ged]);
  expect(rows.map((row) => row.fit)).toEqual([ged, normal]);
  expectNear(rows[1].gap, statistic - 2, 1e-9);
});

test("closed-form moments agree with Engle's for ARCH, and with simulation for GARCH", () => {
  expectRelative(lab.garchKurtosis({ alpha: 0.5 }), (3 * (1 - 0.25)) / (1 - 0.75), 1e-12);
  expect(lab.garchKurtosis({ alpha: 0.6 })).toBe(Infinity);
  const inputs = { alpha: 0.1, beta: 0.75 };
  const { returns } = lab.simulate(
    { variance: lab.garch(), mean: "zero" },
    { omega: 1, ...inputs },
    { length: 500_000 },
  );
  expectRelative(lab.describe(returns).kurtosis, lab.garchKurtosis(inputs), 0.02);
  lab
    .acf(lab.squares(returns), 5)
    .forEach((value, lag) => expectNear(value, lab.garchSquaredAcf(inputs, 5)[lag], 0.01));
});

test("the sign-bias test drops regressors that the others determine", () => {
  // With only two values, the sign says all that the signed sizes do.
  const fit = lab.fit(demGbp.slice(0, 200).map(Math.sign), { variance: lab.arch() });
  expect(lab.signBias(fit).degrees).toBe(1);
});
