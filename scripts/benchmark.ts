/** Times the built package beside R's tseries and fGarch, where R has them. See docs/performance.md. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "simple-statistics";
import type { Model } from "../src/index.js";
import { built as lab } from "./built.js";

const folder = mkdtempSync(join(tmpdir(), "garchlab-"));
const lines = (name: string): string[] => readFileSync(`data/bundled/${name}`, "utf8").trim().split("\n");
const column = (name: string, position: number): number[] =>
  lines(name)
    .slice(1)
    .map((line) => Number(line.split(",")[position]));
const returns = lab.logReturns(column("sp500.csv", 4)).slice(0, 5030);

function milliseconds(repeats: number, run: () => unknown): number {
  const times = Array.from({ length: repeats }, () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  });
  return median(times);
}

function print(title: string, records: object[]): void {
  console.log(`${lab.summarise(lab.table(title, records))}\n`);
}

function timeR(): Record<string, { time: number; logLikelihood: number }> {
  const file = join(folder, "returns.txt");
  writeFileSync(file, returns.join("\n"));
  const { status, stdout } = spawnSync("Rscript", ["scripts/benchmark.R", file], { encoding: "utf8" });
  const rows =
    status === 0
      ? stdout
          .trim()
          .split("\n")
          .map((line) => line.split(" "))
      : [];
  return Object.fromEntries(
    rows.map(([name, time, logLikelihood]) => [name, { time: Number(time), logLikelihood: Number(logLikelihood) }]),
  );
}

const CONTESTS: { name: string; model: Model; rival: string; goal: number }[] = [
  { name: "GARCH, normal, no mean", model: { variance: lab.garch(), mean: "zero" }, rival: "tseries", goal: 3 },
  { name: "GARCH, normal", model: { variance: lab.garch() }, rival: "fGarch-norm", goal: 100 },
  { name: "GARCH, t", model: { variance: lab.garch(), errors: lab.studentT() }, rival: "fGarch-std", goal: 100 },
  { name: "EGARCH, normal", model: { variance: lab.egarch() }, rival: "tseries", goal: 1 / 1.5 },
  { name: "EGARCH, t", model: { variance: lab.egarch(), errors: lab.studentT() }, rival: "tseries", goal: 1 / 2 },
];

/** R and garchlab take turns, so that a slow spell of the machine falls on both. */
function timeFits(title: string): void {
  const rounds = Array.from({ length: 5 }, () => ({
    theirs: timeR(),
    ours: CONTESTS.map(({ model }) => {
      milliseconds(50, () => lab.fit(returns, model));
      return milliseconds(101, () => lab.fit(returns, model));
    }),
  }));
  const records = CONTESTS.map(({ name, model, rival, goal }, contest) => {
    const time = median(rounds.map(({ ours }) => ours[contest]));
    const { passes, logLikelihood } = lab.fit(returns, model);
    const ours = {
      model: name,
      ms: time,
      passes,
      "ns/obs/pass": (1e6 * time) / passes / returns.length,
      "log L": logLikelihood,
    };
    if (!rounds[0].theirs[rival]) return { ...ours, rival: "needs r-cran-tseries and r-cran-fgarch" };
    const theirTime = median(rounds.map(({ theirs }) => theirs[rival].time));
    const theirLikelihood = name.startsWith("GARCH") ? rounds[0].theirs[rival].logLikelihood : undefined;
    return { ...ours, rival, "its ms": theirTime, "its log L": theirLikelihood, "speed-up": theirTime / time, goal };
  });
  print(title, records);
}

function runEveryModel(): void {
  const some = returns.slice(0, 1000);
  const variances = [
    lab.arch({ p: 2 }),
    lab.garch({ p: 2, q: 2 }),
    lab.gjr(),
    lab.egarch(),
    lab.logGarch(),
    lab.aparch(),
    lab.garchX({ regressor: some.map(Math.abs), transform: "exponential" }),
  ];
  const distributions = [
    lab.normal(),
    lab.studentT(),
    lab.skewNormal(),
    lab.alphaSkewNormal(),
    lab.noncentralT(),
    lab.skewT(),
    lab.ged(),
  ];
  for (const variance of variances)
    for (const errors of distributions)
      lab.forecast(lab.fit(some, { variance, errors, mean: lab.ar(1) }), { horizon: 3 });
}

async function timeSamplers(): Promise<void> {
  const rates = lab.logReturns(column("imf-rupiah.csv", 2).filter(Boolean)).slice(0, 1471);
  const nct: Model = {
    variance: lab.arch(),
    errors: lab.noncentralT({ standardised: false }),
    mean: "zero",
    initialVariance: "unconditional",
  };
  const priors = {
    omega: lab.exponentialPrior(1),
    alpha: lab.betaPrior(2.5, 3),
    nu: lab.truncated(lab.gammaPrior(16, 0.8), 3, 40),
    skew: lab.normalPrior(0, 1),
  };
  const runs = {
    "latent, ARCH-NCT, 1,471 returns, 15,000 iterations": () =>
      lab.sample(rates, nct, { sampler: "latent", priors, draws: 10_000, burnIn: 5000 }),
    "default, GARCH-t, DEM/GBP, 6,000 iterations": () =>
      lab.sample(column("dem-gbp.csv", 0), { variance: lab.garch(), errors: lab.studentT() }),
  };
  const records = [];
  for (const [sampler, run] of Object.entries(runs)) {
    const start = performance.now();
    const { summary } = await run();
    const seconds = (performance.now() - start) / 1000;
    const ess = Math.min(...Object.values(summary).map((entry) => entry.ess));
    records.push({ sampler, seconds, "lowest ESS": ess, "ESS a second": ess / seconds });
  }
  print("Samplers", records);
}

/** Each length in a new process, so that its peak memory is its own. */
function timeLengths(): void {
  const records = [1e4, 1e5, 1e6].map((length) => {
    const program = `import { fit, garch, simulate } from "garchlab";
      const model = { variance: garch() };
      const { returns } = simulate(model, { mu: 0.05, omega: 0.02, alpha: 0.1, beta: 0.88 }, { length: ${length} });
      const start = performance.now();
      const { passes } = fit(returns, model);
      console.log(JSON.stringify({ ms: performance.now() - start, passes, "peak MB": process.resourceUsage().maxRSS / 1024 }));`;
    return {
      returns: length,
      ...JSON.parse(execFileSync(process.execPath, ["--input-type=module", "--eval", program], { encoding: "utf8" })),
    };
  });
  print("One GARCH fit in a new process, on simulated returns", records);
}

function timeCommand(): void {
  const file = join(folder, "prices.csv");
  writeFileSync(file, lines("sp500.csv").slice(0, 5001).join("\n"));
  const time = milliseconds(11, () => execFileSync(process.execPath, ["dist/cli.js", "fit", file]));
  print("The whole process", [{ command: "garchlab fit, 5,000 rows", ms: time }]);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
timeFits(`Fits of ${returns.length} S&P 500 returns, with standard errors (warm, median)`);
runEveryModel();
timeFits("The same, after 49 other models have run in this process");
await timeSamplers();
timeLengths();
timeCommand();
rmSync(folder, { recursive: true });
