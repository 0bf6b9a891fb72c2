/** Simulates from known parameters, and checks that fits find them: the study behind docs/accuracy.md. */
import type { Fit, Model, Params } from "../src/index.js";

type Lab = typeof import("../src/index.js");
const LENGTH = 2000;

export function recoveryCases(lab: Lab): [Model, Params][] {
  const random = new lab.Random("regressor");
  const regressor = Array.from({ length: LENGTH }, () => random.gamma(2) / 2);
  const factor = Array.from({ length: LENGTH }, () => random.normal());
  const dummy = regressor.map((_, day) => (day < LENGTH / 2 ? 0 : 1));
  const usual = { mu: 0.05, omega: 0.05, alpha: 0.1, beta: 0.85 };
  return [
    [{ variance: lab.arch() }, { mu: 0.05, omega: 0.6, alpha: 0.4 }],
    [{ variance: lab.garch() }, usual],
    [{ variance: lab.gjr() }, { ...usual, alpha: 0.05, gamma: 0.1 }],
    [{ variance: lab.egarch() }, { mu: 0.05, omega: -0.15, alpha: 0.2, beta: 0.95, gamma: -0.08 }],
    // With a mean, Log-GARCH is estimated in two steps, which need not beat the true parameters' likelihood.
    [
      { variance: lab.logGarch(), mean: "zero" },
      { omega: 0.07, alpha: 0.06, beta: 0.9 },
    ],
    [{ variance: lab.aparch() }, { ...usual, gamma: 0.3, delta: 1.5 }],
    [{ variance: lab.garchX({ regressor }) }, { ...usual, omega: 0.1, beta: 0.6, gamma: 0.3 }],
    [
      { variance: lab.garchX({ regressor, transform: "exponential" }) },
      { ...usual, omega: 0.2, beta: 0.5, gamma: 0.3, lambda: 0.4 },
    ],
    [
      { variance: lab.garch(), mean: lab.ar(1) },
      { ...usual, phi: 0.2 },
    ],
    [
      { variance: lab.garch(), mean: lab.arma(1, 1) },
      { ...usual, phi: 0.5, theta: -0.2 },
    ],
    [
      { variance: lab.garch(), mean: lab.linearMean({ inMean: "variance" }) },
      { ...usual, premium: 0.1 },
    ],
    [
      { variance: lab.gjr(), mean: lab.linearMean({ ar: 1, regressor: factor, inMean: "volatility" }) },
      { ...usual, alpha: 0.05, gamma: 0.1, phi: 0.1, slope: 0.4, premium: 0.2 },
    ],
    [{ variance: lab.garch({ regressor: dummy }) }, { ...usual, omega: 0.1, effect: -0.05 }],
    [
      { variance: lab.egarch({ regressor: factor }) },
      { mu: 0.05, omega: -0.15, alpha: 0.2, beta: 0.9, gamma: -0.08, effect: 0.1 },
    ],
    [{ variance: lab.figarch() }, { mu: 0.05, omega: 0.08, alpha: 0.1, beta: 0.45, d: 0.5 }],
    [
      { variance: lab.garch(), errors: lab.studentT() },
      { ...usual, nu: 6 },
    ],
    [
      { variance: lab.garch(), errors: lab.skewNormal() },
      { ...usual, skew: -2 },
    ],
    [
      { variance: lab.garch(), errors: lab.alphaSkewNormal() },
      { ...usual, skew: 0.8 },
    ],
    [
      { variance: lab.garch(), errors: lab.noncentralT() },
      { ...usual, nu: 6, skew: -0.5 },
    ],
    [
      { variance: lab.garch(), errors: lab.skewT() },
      { ...usual, nu: 6, skew: -0.2 },
    ],
    [
      { variance: lab.garch(), errors: lab.ged() },
      { ...usual, nu: 1.3 },
    ],
  ];
}

export interface Recovery {
  /** Fits that ended below the likelihood of the true parameters. */
  below: number;
  unconverged: number;
  /** For each parameter, the share of 95% intervals (Hessian) that hold its true value. A missing interval is a miss. */
  coverage: number[];
  /** Fits with a parameter on its bound, which has no interval; and the coverage among the others. */
  bounded: number;
  interiorCoverage: number[];
}

export function recover(lab: Lab, [model, truth]: [Model, Params], replications: number): Recovery {
  const fits = Array.from({ length: replications }, (_, replication) => {
    const seed = `${lab.describeModel(model)} ${replication}`;
    return lab.fit(lab.simulate(model, truth, { length: LENGTH, seed }).returns, model);
  });
  const coverageAmong = (some: Fit[]): number[] =>
    Object.keys(truth).map((name) => {
      const covers = ({ params, standardErrors }: Fit): boolean =>
        Math.abs(params[name] - truth[name]) <= 1.96 * (standardErrors.hessian[name] ?? 0);
      return some.filter(covers).length / some.length;
    });
  const interior = fits.filter((fit) => !Object.values(fit.standardErrors.hessian).includes(null));
  return {
    below: fits.filter((fit) => fit.logLikelihood < lab.logLikelihood(fit.returns, model, truth)).length,
    unconverged: fits.filter((fit) => !fit.converged).length,
    coverage: coverageAmong(fits),
    bounded: fits.length - interior.length,
    interiorCoverage: coverageAmong(interior),
  };
}
