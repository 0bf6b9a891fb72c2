/**
 * The fast Fourier transform, as far as a convolution needs it: the spectrum stays in bit-reversed order. Libraries take
 * their roots of unity from Math.cos, on which engines disagree. Arrays hold real and imaginary parts in turn.
 */
export class Fourier {
  private static readonly made: Map<number, Fourier> = new Map();
  /** exp(2πik/size), for k up to size/2. */
  private readonly roots: Float64Array;

  /** `size` is a power of two, 4 or more. */
  static of(size: number): Fourier {
    if (!Fourier.made.has(size)) Fourier.made.set(size, new Fourier(size));
    return Fourier.made.get(size) as Fourier;
  }

  private constructor(private readonly size: number) {
    const roots = (this.roots = new Float64Array(size + 2));
    [roots[0], roots[size / 2 + 1], roots[size]] = [1, 1, -1];
    // The root halfway between two others is their sum, scaled to length 1.
    for (let gap = size / 4; gap >= 2; gap /= 2) {
      for (let at = gap; at < size; at += 2 * gap) {
        const real = roots[at - gap] + roots[at + gap];
        const imaginary = roots[at - gap + 1] + roots[at + gap + 1];
        const length = Math.sqrt(real * real + imaginary * imaginary);
        [roots[at], roots[at + 1]] = [real / length, imaginary / length];
      }
    }
  }

  /** Two halvings in each sweep, and a last one if their number is odd. */
  forward(values: Float64Array): void {
    const { roots, size } = this;
    const end = 2 * size;
    let gap = size >> 1;
    for (let step = 2; gap >= 2; gap >>= 2, step <<= 2) {
      for (let offset = 0, root = 0; offset < gap; offset += 2, root += step) {
        const { cos, sin, cos2, sin2, cos3, sin3 } = powersOf(roots, root);
        for (let a = offset; a < end; a += gap << 2) {
          const b = a + gap;
          const c = b + gap;
          const d = c + gap;
          const sumX = values[a] + values[c];
          const sumY = values[a + 1] + values[c + 1];
          const gapX = values[a] - values[c];
          const gapY = values[a + 1] - values[c + 1];
          const oddSumX = values[b] + values[d];
          const oddSumY = values[b + 1] + values[d + 1];
          const oddGapX = values[b] - values[d];
          const oddGapY = values[b + 1] - values[d + 1];
          values[a] = sumX + oddSumX;
          values[a + 1] = sumY + oddSumY;
          values[b] = (sumX - oddSumX) * cos2 - (sumY - oddSumY) * sin2;
          values[b + 1] = (sumX - oddSumX) * sin2 + (sumY - oddSumY) * cos2;
          values[c] = (gapX - oddGapY) * cos - (gapY + oddGapX) * sin;
          values[c + 1] = (gapX - oddGapY) * sin + (gapY + oddGapX) * cos;
          values[d] = (gapX + oddGapY) * cos3 - (gapY - oddGapX) * sin3;
          values[d + 1] = (gapX + oddGapY) * sin3 + (gapY - oddGapX) * cos3;
        }
      }
    }
    if (gap === 1) combineNeighbours(values);
  }

  /** Undoes `forward`, but for the factor 1/size, which `multiply` supplies. */
  inverse(values: Float64Array): void {
    const { roots, size } = this;
    const end = 2 * size;
    const odd = Math.clz32(size) % 2 === 0;
    if (odd) combineNeighbours(values);
    for (let gap = odd ? 4 : 2; gap < size; gap <<= 2) {
      const step = (size / gap) | 0;
      for (let offset = 0, root = 0; offset < gap; offset += 2, root += step) {
        const { cos, sin, cos2, sin2, cos3, sin3 } = powersOf(roots, root);
        for (let a = offset; a < end; a += gap << 2) {
          const b = a + gap;
          const c = b + gap;
          const d = c + gap;
          const bX = values[b] * cos2 + values[b + 1] * sin2;
          const bY = values[b + 1] * cos2 - values[b] * sin2;
          const cX = values[c] * cos + values[c + 1] * sin;
          const cY = values[c + 1] * cos - values[c] * sin;
          const dX = values[d] * cos3 + values[d + 1] * sin3;
          const dY = values[d + 1] * cos3 - values[d] * sin3;
          const aX = values[a];
          const aY = values[a + 1];
          values[a] = aX + bX + (cX + dX);
          values[a + 1] = aY + bY + (cY + dY);
          values[c] = aX + bX - (cX + dX);
          values[c + 1] = aY + bY - (cY + dY);
          values[b] = aX - bX + (cY - dY);
          values[b + 1] = aY - bY - (cX - dX);
          values[d] = aX - bX - (cY - dY);
          values[d + 1] = aY - bY + (cX - dX);
        }
      }
    }
  }

  /** The spectrum of a convolution (`sign` 1), or of a correlation (−1), for which `right` is conjugated. */
  multiply(left: Float64Array, right: Float64Array, sign: number, product: Float64Array): void {
    const factor = 1 / this.size;
    for (let at = 0; at < left.length; at += 2) {
      const x = factor * right[at];
      const y = factor * sign * right[at + 1];
      const real = left[at] * x - left[at + 1] * y;
      product[at + 1] = left[at] * y + left[at + 1] * x;
      product[at] = real;
    }
  }
}

/** A root of unity, its square and its cube. */
function powersOf(roots: Float64Array, at: number): Record<"cos" | "sin" | "cos2" | "sin2" | "cos3" | "sin3", number> {
  const cos = roots[at];
  const sin = roots[at + 1];
  const cos2 = roots[2 * at];
  const sin2 = roots[2 * at + 1];
  return { cos, sin, cos2, sin2, cos3: cos * cos2 - sin * sin2, sin3: sin * cos2 + cos * sin2 };
}

function combineNeighbours(values: Float64Array): void {
  for (let at = 0; at < values.length; at += 4) {
    const x = values[at + 2];
    const y = values[at + 3];
    values[at + 2] = values[at] - x;
    values[at + 3] = values[at + 1] - y;
    values[at] += x;
    values[at + 1] += y;
  }
}
