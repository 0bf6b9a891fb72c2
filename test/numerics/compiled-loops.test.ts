import fc from "fast-check";
import { afterAll, describe, expect, test, vi } from "vitest";
import { compileLoops } from "../../scripts/simd/compile.js";
import { fit, garch, normalPrior, sample, studentT } from "../../src/index.js";
import { Likelihood } from "../../src/model/likelihood.js";
import { completeModel } from "../../src/model/model.js";
import { exp, log, tickGrowth, tickPower } from "../../src/numerics/elementary.js";
import { endInterruptedLoans, inScratch, Loan, scratch, withScratch } from "../../src/numerics/scratch.js";
import { allErrors, allVariances, demGbp, expectNear, fullMean, rawErrors, typicalParams } from "../support.js";

// Later files must not inherit the modules that were loaded without WebAssembly, or under a false clock.
afterAll(() => vi.resetModules());

// The loops of this file are compiled like those of src/. On plain arrays each runs as the JavaScript that it is.
function elementary(values, results) {
  const half = results.length / 2;
  // @simd
  for (let day = 0; day < half; day++) results[day] = exp(values[day]);
  // @simd
  for (let day = 0; day < half; day++) results[day + half] = log(values[day]);
}

function inTicks(values, results) {
  // @simd
  for (let day = 0; day < values.length; day++) {
    const near = 600 * values[day];
    results[day] = tickPower(near) * (1 + tickGrowth(near + values[day] / 400, near));
  }
}

function backward(values, results) {
  let [level, earlier, sum, rare] = [1, 2, 0, 0];
  // @simd
  for (let day = values.length - 1; day >= 1; day--) {
    const next = values[day - 1] + 0.5 * level - 0.25 * earlier;
    earlier = level;
    level = next < 0 || Number.isNaN(next) ? Math.abs(values[day]) : Math.sqrt(next);
    if (level > 20) {
      rare++;
      continue;
    }
    results[day] = level ** 2;
    sum -= results[day] / 3;
  }
  results.set([sum, level, rare], values.length);
}

function expectSameBits(loop, values) {
  const plain = new Float64Array(2 * values.length + 4 * Number(loop === backward));
  loop(values, plain);
  withScratch(() => {
    const placed = scratch(plain.length);
    expect(placed.address).toBeGreaterThan(0);
    loop(inScratch(values), placed);
    expect([...placed]).toEqual([...plain]);
  });
}

describe("a compiled loop gives the bits of its source", () => {
  const numbers = fc.oneof(
    fc.double(),
    fc.integer({ min: -8e8, max: 8e8 }).map((whole) => whole / 1e6),
  );

  test.each([elementary, inTicks, backward])("$name, on any numbers and lengths", (loop) => {
    const property = fc.property(fc.array(numbers, { maxLength: 40, size: "max" }), (values) =>
      expectSameBits(loop, Float64Array.from(values)),
    );
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test("through every cell of the tables of exp and log", () => {
    const values = Float64Array.from({ length: 20_000 }, (_, index) => 0.4 + index / 10_001);
    expectSameBits(elementary, values);
    expectSameBits(inTicks, values);
  });

  test("where two arrays are one, so that a day reads what the day before wrote", () => {
    const shifted = (from, to) => {
      // @simd
      for (let day = 1; day < to.length; day++) to[day] = from[day - 1] + 1;
      return [...to];
    };
    withScratch(() => {
      const one = scratch(9);
      expect(shifted(one, one)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
    });
  });

  test.each(allVariances(203).map((variance) => [variance.label, variance]))(
    "in the likelihood of %s",
    (_, variance) => {
      const returns = Float64Array.from(demGbp.slice(0, 203)).fill(0, 50, 53);
      for (const errors of [...allErrors, ...rawErrors]) {
        for (const mean of ["zero", "constant", fullMean(203)]) {
          const model = completeModel({ variance, errors, mean });
          const values = Object.values(typicalParams(model));
          const evaluate = () => {
            const [likelihood, gradient] = [new Likelihood(returns, model), []];
            return [likelihood.evaluate(values), likelihood.evaluate(values, gradient), ...gradient];
          };
          const plain = evaluate();
          expect(plain.every(Number.isFinite)).toBe(true);
          expect(withScratch(evaluate), errors.label).toEqual(plain);
        }
      }
    },
  );
});

test.each(allErrors)(
  "on a series too long for the loops' memory, the gradient under $label is that of the value",
  (errors) => {
    const model = completeModel({ variance: garch(), errors });
    const likelihood = new Likelihood(
      Float64Array.from({ length: 250_001 }, (_, day) => demGbp[day % 1974]),
      model,
    );
    const [values, gradient] = [Object.values(typicalParams(model)), []];
    likelihood.evaluate(values, gradient);
    values.forEach((value, index) => {
      const [below, above] = [-1e-5, 1e-5].map((step) => likelihood.evaluate(values.with(index, value + step)));
      expectNear(
        gradient[index],
        (above - below) / 2e-5,
        0.01 + 1e-4 * Math.abs(gradient[index]),
        `parameter ${index}`,
      );
    });
  },
);

test("loops do run compiled, and fits are the same without WebAssembly", async () => {
  async function fitAfresh(webAssembly) {
    vi.resetModules();
    vi.stubGlobal("WebAssembly", webAssembly);
    const lab = await import("../../src/index.js");
    const shapes = [lab.normal, lab.studentT, lab.skewT, lab.ged, lab.skewNormal, lab.alphaSkewNormal, lab.noncentralT];
    const fits = shapes.map((errors) => lab.fit(demGbp, { variance: lab.aparch(), errors: errors() }));
    const model = {
      variance: lab.arch(),
      errors: lab.noncentralT({ standardised: false }),
      mean: "zero",
      initialVariance: "unconditional",
    };
    const { draws } = await lab.sample(demGbp, model, { sampler: "latent", draws: 50, burnIn: 20 });
    vi.unstubAllGlobals();
    return [draws, fits.map((each) => ({ ...each, model: undefined }))];
  }
  const { Memory, Module, Instance } = WebAssembly;
  let loaded = 0;
  const counted = new Proxy(Instance, { construct: (_, parts) => (loaded++, new Instance(...parts)) });
  const compiled = await fitAfresh({ Memory, Module, Instance: counted });
  expect(loaded).toBeGreaterThan(3);
  expect(await fitAfresh(undefined)).toEqual(compiled);
});

test.each([
  ["for (let day = 1; day < n; day++) a[day] = a[day - 1];", /what another day writes/],
  [
    `for (let day = 0; day < n; day++) a[day] = a[day]${[...Array(65).keys()].map((k) => ` + ${k}`).join("")};`,
    /too many/,
  ],
  ["for (let day = 0; day < n; day++) a[2 * day] = 1;", /an index must be day/],
  ["for (let day = 0; day < n; day++) a[day] = day;", /not supported: day/],
  ["for (let day = 0; day < n; day++) a[day] = sin(a[day]);", /declared in the same file/],
  ["for (let day = 0; day < n; day++) n -= a[day];", /must not change/],
  ["for (let day = 0; day < n; day += 2) a[day] = 0;", /must count up/],
  ["for (let day = 0; day < n; day++) a[day] = a[day] || 1;", /not supported/],
  ["for (let day = 0; day < n; day++) if (a[day]) n = 0;", /a truth is needed/],
  ["while (n > 0) n--;", /above an innermost for loop/],
])("the compiler refuses %s", async (loop, message) => {
  await expect(compileLoops("made-up.ts", `// ${"@simd"}\n${loop}`)).rejects.toThrow(message);
});

describe("lent arrays", () => {
  const nextAddress = () => withScratch(() => scratch(1).address);

  test("keep apart when loans end out of order, and are all free afterwards", () => {
    const free = nextAddress();
    const loans = [new Loan(), new Loan()];
    const [, second] = loans.map((loan) => loan.during(() => scratch(100).fill(7)));
    loans[0].end();
    withScratch(() => scratch(300));
    expect(second.every((value) => value === 7)).toBe(true);
    loans[1].end();
    expect(nextAddress()).toBe(free);
  });

  test("are freed after an interrupt", () => {
    const free = nextAddress();
    new Loan().during(() => {
      scratch(100);
      endInterruptedLoans();
      expect(scratch(1).address).toBeUndefined();
    });
    expect(nextAddress()).toBe(free);
  });

  test("give way to plain ones when the memory is full", () => {
    const model = { variance: garch(), errors: studentT() };
    const crowded = withScratch(() => {
      for (const length of [200_000, 2000]) while (scratch(length).address);
      return fit(demGbp, model);
    });
    expect(crowded.params).toEqual(fit(demGbp, model).params);
  });

  test("never reach a result, and chains that run side by side do not disturb each other", async () => {
    const options = { draws: 100, burnIn: 50, sampler: "arwm", priors: { mu: normalPrior(0, 1) } };
    const run = (seed) => sample(demGbp, { variance: garch(), errors: studentT() }, { ...options, seed });
    const free = nextAddress();
    // With the clock racing, each chain pauses for the other after every iteration.
    let now = Date.now();
    const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 1000));
    const together = await Promise.all([run(1), run(2)]).finally(() => clock.mockRestore());
    expect(together.map(({ draws }) => draws)).toEqual([(await run(1)).draws, (await run(2)).draws]);
    await expect(sample(demGbp, { variance: garch() }, { start: { beta: -1 } })).rejects.toThrow(/beta/);
    expect(nextAddress()).toBe(free);
    const arrays = [fit(demGbp, { variance: garch() }), together[0], together[0].draws]
      .flatMap(Object.values)
      .filter((value) => value instanceof Float64Array);
    expect(arrays.length).toBeGreaterThan(8);
    for (const array of arrays) expect(array.buffer.byteLength).toBe(array.byteLength);
  });
});
