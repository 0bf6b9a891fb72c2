import { test } from "vitest";
import { fillGamma } from "../../src/numerics/gamma-draws.js";
import { maximise } from "../../src/numerics/optimiser.js";
import { integrate } from "../../src/numerics/quadrature.js";
import { Random } from "../../src/numerics/random.js";
import { chiSquareTail } from "../../src/numerics/special.js";
import { expectNear, expectRelative } from "../support.js";

test("quadrature handles poles and slow tails", () => {
  expectRelative(integrate(Math.log, 0, 1), -1, 1e-12);
  expectRelative(
    integrate((x) => 1 / (1 + x * x), -Infinity, Infinity),
    Math.PI,
    1e-12,
  );
});

test("the chi-square tail with two degrees of freedom is exp(-x/2)", () => {
  for (const x of [0.01, 1, 9, 1000]) expectRelative(chiSquareTail(x, 2), Math.exp(-x / 2), 1e-11);
});

test.each([
  ["inside", [], [1, 1]],
  // On x + y = 1 the minimum of Rosenbrock's function is at the root of 400x³ + 600x² − 198x − 202 near 0.62.
  ["on a constraint", [{ weights: [1, 1], limit: 1 }], [0.6187956, 0.3812044]],
  [
    "between two constraints",
    [
      { weights: [1, 0], limit: 0.5 },
      { weights: [0, -1], limit: 0 },
    ],
    [0.5, 0.25],
  ],
])("the optimiser finds Rosenbrock's minimum %s", (_, constraints, expected) => {
  const evaluate = ([x, y], gradient) => {
    gradient[0] = 2 * (1 - x) + 400 * x * (y - x * x);
    gradient[1] = -200 * (y - x * x);
    return -((1 - x) ** 2) - 100 * (y - x * x) ** 2;
  };
  const { point } = maximise(
    {
      evaluate,
      curvature: () => [
        [200, 0],
        [0, 200],
      ],
      constraints,
      held: [],
      noise: 1e-15,
    },
    [0.2, 0.1],
  );
  point.forEach((value, axis) => expectNear(value, expected[axis], 1e-5));
});

test.each([1, 2, 4.5, 200])("gamma draws in bulk with shape %d follow the gamma distribution", (shape) => {
  const draws = new Float64Array(400_000);
  fillGamma(draws, shape, new Random(shape));
  for (const deviations of [-3.6, -2, -0.9, 0, 1, 2.5, 4]) {
    const edge = shape + deviations * Math.sqrt(shape);
    const chance = chiSquareTail(2 * edge, 2 * shape);
    const share = draws.reduce((count, draw) => count + (draw > edge), 0) / draws.length;
    expectNear(share, chance, 1e-9 + 4 * Math.sqrt((chance * (1 - chance)) / draws.length), `${deviations} SDs`);
  }
});
