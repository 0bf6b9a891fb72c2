import { readFileSync } from "node:fs";
import { expect } from "vitest";
import * as lab from "../../src/index.js";
import { DATASET_NAMES, findDataset, paperAlphaSkewNormal } from "../../src/notebook.js";
import { projectFiles } from "../../src/files/project-files.js";
import { readTranscript } from "../../src/files/transcripts.js";
import { column, expectNear, expectRelative, garchlab, readJson, SHARED, testWithRealData } from "../support.js";

const series = (name, position, convert) => column(`${SHARED}/data/series/${name}.csv`, position, convert);
const raw = { standardised: false };
const ERRORS = {
  normal: lab.normal(),
  t: lab.studentT(),
  sn: lab.skewNormal(),
  "sn-paper": lab.skewNormal(raw),
  "asn-paper": paperAlphaSkewNormal(),
  "t-raw": lab.studentT(raw),
  "nct-raw": lab.noncentralT(raw),
};

testWithRealData("the twelve datasets equal the reference series", async () => {
  expect(DATASET_NAMES).toHaveLength(12);
  for (const name of DATASET_NAMES) {
    const { dates, returns, rv } = await findDataset(name, { folder: `${SHARED}/data/sources`, local: SHARED });
    expect(dates).toEqual(series(name, 0, String));
    const expected = [...series(name, 1), ...(name.endsWith("-rv") ? series(name, 2) : [])];
    const ours = [...returns, ...rv];
    expect(Math.max(...expected.map((value, at) => Math.abs(value - ours[at]))), name).toBeLessThan(1e-9);
  }
});

testWithRealData("every fit of the independent SciPy implementation is reached", () => {
  for (const entry of readJson(`${SHARED}/data/reference.json`).fits) {
    const regressor = entry.regressor && series(entry.series, 2).map((x) => (entry.regressor === "rv^2" ? x * x : x));
    const transform = entry.variance.endsWith("exp") ? "exponential" : "none";
    const variance = regressor
      ? lab.garchX({ regressor, transform })
      : { garch: lab.garch, egarch: lab.egarch, "log-garch": lab.logGarch }[entry.variance]();
    const fit = lab.fit(series(entry.series, 1), {
      variance,
      errors: ERRORS[entry.errors],
      mean: entry.mean,
      initialVariance: "sample",
    });
    expect(fit.converged).toBe(true);
    expectNear(fit.logLikelihood, entry.logLikelihood, 0.01, JSON.stringify(entry));
  }
});

testWithRealData("every reference posterior is reached, by two samplers and two estimators", async () => {
  const all = {
    omega: lab.exponentialPrior(1),
    alpha: lab.betaPrior(2.5, 3),
    nu: lab.truncated(lab.gammaPrior(16, 0.8), 3, 40),
    skew: lab.normalPrior(0, 1),
  };
  for (const entry of readJson(`${SHARED}/data/reference.json`).posteriors) {
    const model = {
      variance: lab.arch(),
      errors: ERRORS[entry.errors],
      mean: "zero",
      initialVariance: "unconditional",
    };
    const priors = Object.fromEntries(Object.keys(entry.mean).map((name) => [name, all[name]]));
    for (const [sampler, method] of [
      ["adaptive", "importance"],
      ["latent", "gelfand-dey"],
    ]) {
      const posterior = await lab.sample(series(entry.series, 1), model, { priors, sampler });
      for (const [name, { mean, sd, ess }] of Object.entries(posterior.summary)) {
        expectNear(mean, entry.mean[name], (0.02 + 4 / Math.sqrt(ess)) * entry.sd[name], `${sampler} ${name}`);
        expectRelative(sd, entry.sd[name], 0.02 + 3 / Math.sqrt(ess), `${sampler} ${name}`);
      }
      expectNear(lab.logMarginalLikelihood(posterior, { method }), entry.logMarginalLikelihood, 0.1);
    }
  }
});

testWithRealData("every transcribed figure stands in its paper", () => {
  for (const paper of projectFiles("data/published", ".json").keys()) {
    const text = readFileSync(`${SHARED}/papers/text/${paper}.txt`, "utf8").replaceAll(",", ".");
    const figures = Object.values(readTranscript(paper).tables)
      .flatMap(({ rows }) => Object.values(rows).flat())
      .filter(Boolean);
    const digits = figures.map((figure) => figure.replace(/^-|e.*/g, ""));
    expect(
      digits.filter((figure) => !new RegExp(`(?<!\\d)${figure.replace(".", "\\.")}(?!\\d)`).test(text)),
      paper,
    ).toEqual([]);
  }
});

testWithRealData("real exports are read rightly by the command line", () => {
  for (const { file, expected } of readJson(`${SHARED}/data/wild/expected.json`).files) {
    const result = JSON.parse(
      garchlab(["describe", `${SHARED}/data/wild/${file}`, "--column", expected.column, "--json"]).stdout,
    );
    expect(result).toMatchObject({
      n: expected.n_returns,
      first: expected.first_date,
      last: expected.last_date,
      dropped: expected.n_missing_rows,
    });
    for (const name of ["mean", "sd", "min", "max"]) expectNear(result[name], expected[name], 1e-10, `${file} ${name}`);
  }
});
