import { Fourier } from "./fourier.js";

/**
 * output[day] = Σ weights[lag] · input[day − lag] over lags from 1, with no input before the first day.
 * A whole sample is filtered by Fourier transforms, in overlapping blocks. Other days are summed directly, so that not
 * even a rounding error reaches them from a later day.
 */
export class LagFilter {
  /** The lags that reach into the sample, and how many days of output a block has after those. */
  private readonly reach: number;
  private readonly stride: number;
  private readonly fourier: Fourier;
  /** Complex arrays, each of which holds two blocks: one in its real parts, and the next in its imaginary ones. */
  private readonly kernel: Float64Array;
  private readonly blocks: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    private readonly weights: Float64Array,
    private readonly input: Float64Array,
    private readonly sampleLength: number,
  ) {
    this.reach = Math.min(weights.length, sampleLength) - 1;
    let size = 4;
    while (size < this.reach + Math.min(sampleLength / 2, 3 * this.reach)) size *= 2;
    this.stride = size - this.reach;
    this.fourier = Fourier.of(size);
    [this.kernel, this.blocks, this.slopes] = [0, 1, 2].map(() => new Float64Array(2 * size));
  }

  private isWhole(from: number, to: number): boolean {
    return from === 0 && to >= this.sampleLength && this.sampleLength > 1;
  }

  apply(output: Float64Array, from: number, to: number): void {
    const { weights, input, sampleLength } = this;
    const whole = this.isWhole(from, to);
    if (whole) this.applyToSample(output);
    for (let day = whole ? sampleLength : from; day < to; day++) {
      const last = Math.min(day, weights.length - 1);
      let odd = last % 2 ? weights[last] * input[day - last] : 0;
      let even = 0;
      for (let lag = 2; lag <= last; lag += 2) {
        odd += weights[lag - 1] * input[day - lag + 1];
        even += weights[lag] * input[day - lag];
      }
      output[day] = odd + even;
    }
  }

  /** Adds the derivatives through the output of these days to those by the input and by the weights. */
  pullBack(byOutput: Float64Array, byInput: Float64Array, byWeight: Float64Array, from: number, to: number): void {
    const { weights, input } = this;
    if (this.isWhole(from, to)) return this.pullSample(byOutput, byInput, byWeight);
    for (let day = from; day < to; day++) {
      const slope = byOutput[day];
      for (let lag = Math.min(day, weights.length - 1); lag > 0; lag--) {
        byInput[day - lag] += slope * weights[lag];
        byWeight[lag] += slope * input[day - lag];
      }
    }
  }

  private applyToSample(output: Float64Array): void {
    const { fourier, kernel, blocks, reach, sampleLength } = this;
    kernel.fill(0);
    for (let lag = 1; lag <= reach; lag++) kernel[2 * lag] = this.weights[lag];
    fourier.forward(kernel);
    output.fill(0, 0, sampleLength);
    for (let start = 0; start < sampleLength; start += 2 * this.stride) {
      this.transform(blocks, this.input, start, reach, sampleLength - 1);
      fourier.multiply(blocks, kernel, 1, blocks);
      this.addBack(blocks, output, start, 0, sampleLength);
    }
  }

  private pullSample(byOutput: Float64Array, byInput: Float64Array, byWeight: Float64Array): void {
    const { fourier, blocks, slopes, reach, sampleLength } = this;
    for (let start = 0; start < sampleLength; start += 2 * this.stride) {
      this.transform(slopes, byOutput, start, 0, sampleLength);
      this.transform(blocks, this.input, start, reach, sampleLength - 1);
      fourier.multiply(slopes, blocks, -1, blocks);
      fourier.inverse(blocks);
      for (let lag = 1; lag <= reach; lag++) byWeight[lag] += blocks[2 * lag];
      fourier.multiply(slopes, this.kernel, -1, slopes);
      this.addBack(slopes, byInput, start, reach, sampleLength - 1);
    }
  }

  /** Transforms the two blocks whose output begins at `start`, each with `history` days before it, up to day `end`. */
  private transform(pair: Float64Array, series: Float64Array, start: number, history: number, end: number): void {
    const { reach, stride } = this;
    pair.fill(0);
    for (let part = 0, first = start; part < 2; part++, first += stride) {
      const [shift, last] = [2 * (reach - first) + part, Math.min(first + stride, end)];
      for (let day = Math.max(first - history, 0); day < last; day++) pair[2 * day + shift] = series[day];
    }
    this.fourier.forward(pair);
  }

  /** The reverse of `transform`, added to the series. */
  private addBack(pair: Float64Array, series: Float64Array, start: number, history: number, end: number): void {
    const { reach, stride } = this;
    this.fourier.inverse(pair);
    for (let part = 0, first = start; part < 2; part++, first += stride) {
      const [shift, last] = [2 * (reach - first) + part, Math.min(first + stride, end)];
      for (let day = Math.max(first - history, 0); day < last; day++) series[day] += pair[2 * day + shift];
    }
  }
}
