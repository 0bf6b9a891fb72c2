import fc from "fast-check";
import { expect, test } from "vitest";
import * as lab from "../../src/index.js";
import { allErrors, demGbp, expectNear, expectRelative, rawErrors, readJson } from "../support.js";

const { laws: references } = readJson("test/reference/python.json");

test.each(references)("$name $shape agrees with mpmath to 1e-10, far into the tails", ({ name, shape, rows }) => {
  const distribution = lab[name]().at(shape);
  for (const [z, density, cdf] of rows) {
    expectRelative(distribution.density(z), density, 1e-10, `density at ${z}`);
    expectRelative(distribution.cdf(z), cdf, 1e-10, `cdf at ${z}`);
    // Nearer 1 than this, a double cannot hold the probability to ten digits of its tail.
    if (cdf < 1 - 1e-5) expectRelative(distribution.quantile(cdf), z, 1e-10, `quantile at ${z}`);
  }
});

test("upper quantiles mirror lower ones", () => {
  const tail = 2 ** -40;
  expectRelative(
    lab
      .noncentralT()
      .at({ nu: 3, skew: 1.2 })
      .quantile(1 - tail),
    -lab.noncentralT().at({ nu: 3, skew: -1.2 }).quantile(tail),
    1e-10,
  );
});

function shapes(errors) {
  const range = ({ name, lower, upper }) =>
    name === "nu" ? [lower * 1.5, Math.min(upper, 100)] : [Math.max(lower, -5), Math.min(upper, 5)];
  const between = ([low, high]) => fc.integer({ min: 0, max: 1000 }).map((step) => low + ((high - low) * step) / 1000);
  return fc.record(
    Object.fromEntries(errors.parameters.map((parameter) => [parameter.name, between(range(parameter))])),
  );
}

test.each(allErrors)("$label has mass 1, mean 0 and variance 1", (errors) => {
  const standardised = (shape) =>
    [1, 0, 1].forEach((expected, order) =>
      expectNear(errors.at(shape).moment(order), expected, 1e-9, `moment ${order}`),
    );
  fc.assert(fc.property(shapes(errors), standardised), { seed: 1, numRuns: 25 });
});

test.each(allErrors)("draws of $label follow its CDF", (errors) => {
  for (const shape of fc.sample(shapes(errors), { seed: 2, numRuns: 3 })) {
    const distribution = errors.at(shape);
    const random = new lab.Random(3);
    const draws = Array.from({ length: 40_000 }, () => distribution.draw(random));
    for (const probability of [0.01, 0.2, 0.5, 0.9]) {
      const cut = distribution.quantile(probability);
      const error = Math.sqrt((probability * (1 - probability)) / draws.length);
      expectNear(draws.filter((z) => z < cut).length / draws.length, probability, 4 * error);
    }
  }
});

test("the textbook forms keep their own moments", () => {
  expectRelative(lab.studentT({ standardised: false }).at({ nu: 10 }).moment(2), 1.25, 1e-10);
  expectRelative(lab.skewNormal({ standardised: false }).at({ skew: 1 }).moment(1), 1 / Math.sqrt(Math.PI), 1e-10);
  expect(lab.studentT().at({ nu: 4 }).moment(4)).toBe(Infinity);
});

test("bad shapes are named", () => {
  expect(() => lab.studentT().at({ nu: 2 })).toThrow(/shape\.nu must be at least/);
  expect(() => lab.studentT().at({})).toThrow(/shape\.nu must be a finite number/);
  expect(() => lab.normal().at().quantile(1.5)).toThrow(/probability/);
});

test.each([...allErrors, ...rawErrors])("the likelihood of $label is the sum of its log-densities", (errors) => {
  const residuals = Float64Array.from(demGbp.slice(0, 203)).with(5, 0).with(9, -12);
  for (const unit of [1e-20, 1, 1e20]) {
    for (const shape of fc.sample(shapes(errors), { seed: 4, numRuns: 4 })) {
      const variance = residuals.map((_, day) => (0.2 + (day % 7)) * unit ** 2);
      const scaled = residuals.map((residual) => residual * unit);
      const dayByDay = (at) => {
        const { logDensity } = errors.at(at);
        return scaled.map((e, day) => logDensity(e / Math.sqrt(variance[day])) - 0.5 * Math.log(variance[day]));
      };
      const daily = () => residuals.slice();
      const dailyByShape = errors.parameters.map(daily);
      const slopes = { byResidual: daily(), byVariance: daily(), byShape: [], dailyByShape };
      const expected = dayByDay(shape).reduce((sum, term) => sum + term);
      for (const wanted of [undefined, slopes])
        expectRelative(errors.total(Object.values(shape), scaled, variance, wanted), expected, 1e-11);
      Object.keys(shape).forEach((name, index) => {
        const [below, above] = [-1e-6, 1e-6].map((step) => dayByDay({ ...shape, [name]: shape[name] + step }));
        for (const day of [0, 5, 9, 202]) {
          const slope = (above[day] - below[day]) / 2e-6;
          expectNear(dailyByShape[index][day], slope, 1e-5 * (1 + Math.abs(slope)), `${name} on day ${day}`);
        }
      });
    }
  }
});

test.each(allErrors)("negative variances leave $label with no likelihood, even in pairs", (errors) => {
  const residuals = new Float64Array(16).fill(3);
  for (let day = 0; day < 15; day++) {
    const variance = new Float64Array(16).fill(1).fill(-0.01, day, day + 2);
    expect(errors.total(errors.starts[0], residuals, variance)).toBeNaN();
  }
});
