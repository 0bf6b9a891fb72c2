import { expect, test } from "vitest";
import { sortDays } from "../../src/bayes/samplers/latent-days.js";
import { ScaledReturns } from "../../src/bayes/samplers/latent-returns.js";
import * as lab from "../../src/index.js";
import { findDataset } from "../../src/notebook.js";
import { faultyChains, validChains } from "../../src/papers/arch-nct/index.js";
import { demGbp, expectNear, expectRelative, SHARED, testWithRealData } from "../support.js";

const raw = { standardised: false };
const modelWith = (errors) => ({ variance: lab.arch(), errors, mean: "zero", initialVariance: "unconditional" });
const normalModel = modelWith(lab.normal());
const returns = demGbp.slice(0, 400);

test.each([400, 401])("the likelihood given z is the normal one, over %d days and at any scale", (count) => {
  for (const scale of [1e-20, 1, 1e20]) {
    const series = Float64Array.from(demGbp.slice(0, count), (value) => scale * value);
    const scaled = new ScaledReturns(sortDays(series), true);
    const [omega, alpha, skew] = [0.1 * scale ** 2, 0.3, 0.4];
    const expected = series.reduce((sum, value, day) => {
      const variance = day === 0 ? omega / (1 - alpha) : omega + alpha * series[day - 1] ** 2;
      return sum - 0.5 * (Math.log(variance) + (value / Math.sqrt(variance) - skew) ** 2 - skew ** 2);
    }, 0);
    expectRelative(scaled.level(omega, alpha, skew), expected, 1e-11);
  }
});

test.each([false, true])(
  "pooling days hardly moves a proposal, after a wild first day too; by alpha: %s",
  (byAlpha) => {
    const scaled = new ScaledReturns(sortDays(Float64Array.from([3, ...demGbp])), true);
    const step = 1e-4;
    const [below, here, above] = [-step, 0, step].map((shift) =>
      byAlpha ? scaled.level(0.15, 0.35 + shift, 0.1) : scaled.level(0.15 + shift, 0.35, 0.1),
    );
    const [slope, bend] = scaled.shape(0.15, 0.35, 0.1, byAlpha);
    expectRelative(bend, (above - 2 * here + below) / step ** 2, 0.02);
    expectNear(slope, (above - below) / (2 * step), 0.1 * Math.sqrt(-bend));
  },
);

test("the latent variables follow their conditional, even under a strong skew", () => {
  // With alpha 0, omega 1 and R = 1.5, the density of w = 1/√z is proportional to w^nu·exp(−(nu + R²)w²/2 + skew·R·w).
  const [nu, skew, count] = [5, -1.2, 20_000];
  const points = lab.grid(0, 5, 5001);
  const weights = points.map((root) => root ** nu * Math.exp(-0.5 * (nu + 2.25) * root ** 2 + skew * 1.5 * root));
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const scaled = new ScaledReturns(sortDays(new Float64Array(count).fill(1.5)), true);
  const random = new lab.Random(1);
  const shifts = Array.from({ length: 40 }, () => scaled.update(1, 0, nu, skew, random).shift);
  const expected = sum(points.map((root, index) => root * weights[index])) / sum(weights);
  expectNear(sum(shifts.slice(20)) / (20 * count * 1.5), expected, 0.003);
});

test("without the proposal density, a nearly normal posterior comes out narrower by √2", async () => {
  const options = { fixed: { alpha: 0.3 }, draws: 8000 };
  const [valid] = await validChains(returns, normalModel, options);
  const [faulty] = await faultyChains("as printed", returns, normalModel, options);
  expectRelative(faulty.summary.omega.sd / valid.summary.omega.sd, Math.SQRT1_2, 0.06);
  expect(faulty.warnings[0]).toMatch(/faulty sampler/);
  expect(valid.warnings).toEqual([]);
});

test("replications differ, and each is the chain that sample gives for its seed", async () => {
  const [model, options] = [modelWith(lab.noncentralT(raw)), { draws: 50, burnIn: 50 }];
  const shares = [];
  const onProgress = (share) => shares.push(share);
  const [first, second] = await validChains(returns, model, { ...options, replications: 2, seed: "a", onProgress });
  const alone = await lab.sample(returns, model, { ...options, sampler: "latent", seed: "a:1" });
  expect(second.draws).toEqual(alone.draws);
  expect(second.logLikelihoods).toEqual(alone.logLikelihoods);
  expect(first.draws).not.toEqual(second.draws);
  expect(shares.filter((share) => share === 1)).toHaveLength(1);
});

test("the faulty samplers are none of sample's options, and bad options are named", async () => {
  await expect(lab.sample(returns, normalModel, { sampler: "as printed" })).rejects.toThrow(/sampler/);
  await expect(faultyChains("latent", returns, normalModel)).rejects.toThrow(/fault/);
  await expect(validChains(returns, normalModel, { replications: 0 })).rejects.toThrow(/replications/);
});

testWithRealData("without z in b's step, the yen's estimates are those of an independent NumPy sampler", async () => {
  const yen = await findDataset("jpy-idr", { folder: `${SHARED}/data/sources`, local: SHARED });
  const priors = {
    omega: lab.exponentialPrior(1),
    alpha: lab.betaPrior(2.5, 3),
    nu: lab.truncated(lab.gammaPrior(16, 0.8), 3, 40),
    skew: lab.normalPrior(0, 1),
  };
  const model = modelWith(lab.noncentralT(raw));
  const [{ params }] = await faultyChains("unscaled step", yen.returns, model, { priors, draws: 4000 });
  expectNear(params.omega, 0.263, 0.01);
  expectNear(params.alpha, 0.763, 0.03);
  expectNear(params.nu, 7.01, 0.45);
});
