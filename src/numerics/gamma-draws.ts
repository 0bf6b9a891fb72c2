/** Gamma draws in bulk, for samplers that need one for every day. They are several times faster than `Random.gamma`. */
import { exp, log } from "./elementary.js";
import type { Random } from "./random.js";

/** Marsaglia and Tsang's ziggurat: 1,024 layers of equal area cover the normal density, and the lowest holds its tail. */
const TAIL_START = 4.038849846109505;
const LAYER_AREA = 1.226324646353085e-3;
const bell = (x: number): number => exp(-0.5 * x * x);
const WIDTHS = new Float64Array(1025);
WIDTHS.set([LAYER_AREA / bell(TAIL_START), TAIL_START]);
for (let layer = 2; layer < 1024; layer++)
  WIDTHS[layer] = Math.sqrt(-2 * log(LAYER_AREA / WIDTHS[layer - 1] + bell(WIDTHS[layer - 1])));
const HEIGHTS = WIDTHS.map(bell);

/** The rare draw that falls outside a layer's inner rectangle. NaN rejects it. */
function fromEdge(x: number, layer: number, random: Random): number {
  if (layer > 0) return HEIGHTS[layer] + random.uniform() * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < bell(x) ? x : NaN;
  for (;;) {
    const excess = -log(random.uniform()) / TAIL_START;
    if (-2 * log(random.uniform()) > excess * excess) return Math.sign(x) * (TAIL_START + excess);
  }
}

/**
 * Fills `draws` from the gamma distribution with rate 1 and a shape of at least 1, by Marsaglia and Tsang's method.
 *
 * A candidate is rejected if an exponential draw falls short of minus the log of its acceptance chance. What is left
 * of an exponential draw is exponential again, so one draw serves as the `budget` of many candidates in turn.
 */
export function fillGamma(draws: Float64Array, shape: number, random: Random): void {
  const centre = shape - 1 / 3;
  const spread = 1 / Math.sqrt(9 * centre);
  const price = 1 / (108 * centre);
  let budget = -log(random.uniform());
  // Doty-Humphrey's generator sfc32, seeded from `random`, and written out so that the loop need not call it.
  let first = (random.uniform() * 0x100000000) | 0;
  let second = (random.uniform() * 0x100000000) | 0;
  let third = (random.uniform() * 0x100000000) | 0;
  let counter = 0;
  const widths = WIDTHS;
  const count = draws.length;
  for (let index = 0; index < count;) {
    let layer = 0;
    let x = 0;
    // This loop calls nothing, so that its variables stay in registers. It leaves the rare cases to the code after it.
    for (; index < count; index++) {
      const bits = (((first + second) | 0) + counter) | 0;
      counter = (counter + 1) | 0;
      first = second ^ (second >>> 9);
      second = Math.imul(third, 9);
      third = (((third << 21) | (third >>> 11)) + bits) | 0;
      layer = bits & 1023;
      x = ((bits >> 10) + 0.5) * (1 / 0x200000) * widths[layer];
      const root = 1 + spread * x;
      const square = x * x;
      // Minus the log of the acceptance chance is 3·centre·∫ t³/(1 + t) dt up to root − 1, and so at most this.
      const bound = (price * square * square * (0.8 + 0.2 * root)) / root;
      if (!(Math.abs(x) < widths[layer + 1] && root > 0 && budget > bound)) break;
      budget -= bound;
      draws[index] = centre * root * root * root;
    }
    if (index === count) return;
    if (!(Math.abs(x) < widths[layer + 1])) x = fromEdge(x, layer, random);
    const root = 1 + spread * x;
    if (!(root > 0)) continue;
    const cube = root * root * root;
    if (budget > -0.5 * x * x - centre * (1 - cube + log(cube))) draws[index++] = centre * cube;
    // Coming here may have told us that the budget was small, so its remainder is of no more use.
    budget = -log(random.uniform());
  }
}
