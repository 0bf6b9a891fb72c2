/** Gamma draws in bulk, for samplers that need one for every day. They are several times faster than `Random.gamma`. */
import { exp, log } from "./elementary.js";
import type { Random } from "./random.js";

/** Marsaglia and Tsang's ziggurat: 128 layers of equal area cover the normal density, and the lowest holds its tail. */
const TAIL_START = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;
const bell = (x: number): number => exp(-0.5 * x * x);
const WIDTHS = new Float64Array(129);
WIDTHS.set([LAYER_AREA / bell(TAIL_START), TAIL_START]);
for (let layer = 2; layer < 128; layer++)
  WIDTHS[layer] = Math.sqrt(-2 * log(LAYER_AREA / WIDTHS[layer - 1] + bell(WIDTHS[layer - 1])));

/** The rare draw that falls outside a layer's inner rectangle. NaN rejects it. */
function fromEdge(x: number, layer: number, random: Random): number {
  if (layer > 0) {
    const floor = bell(WIDTHS[layer]);
    return floor + random.uniform() * (bell(WIDTHS[layer + 1]) - floor) < bell(x) ? x : NaN;
  }
  for (;;) {
    const excess = -log(random.uniform()) / TAIL_START;
    if (-2 * log(random.uniform()) > excess * excess) return Math.sign(x) * (TAIL_START + excess);
  }
}

/** Fills `draws` from the gamma distribution with rate 1 and a shape of at least 1, by Marsaglia and Tsang's method. */
export function fillGamma(draws: Float64Array, shape: number, random: Random): void {
  const centre = shape - 1 / 3;
  const spread = 1 / Math.sqrt(9 * centre);
  for (let index = 0; index < draws.length;) {
    const place = 128 * random.uniform();
    const layer = place | 0;
    let x = (2 * (place - layer) - 1) * WIDTHS[layer];
    if (!(Math.abs(x) < WIDTHS[layer + 1])) x = fromEdge(x, layer, random);
    const root = 1 + spread * x;
    if (!(root > 0)) continue;
    const cube = root * root * root;
    const square = x * x;
    const chance = random.uniform();
    // The log of the acceptance chance is at least −x⁴ / (108·centre·min(root, 1)), which settles nearly every draw.
    const sure = (1 - chance) * 108 * centre * Math.min(root, 1) > square * square;
    if (sure || log(chance) < 0.5 * square + centre * (1 - cube + log(cube))) draws[index++] = centre * cube;
  }
}
