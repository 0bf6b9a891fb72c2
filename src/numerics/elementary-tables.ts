/** The tables behind `exp` and `log`. Each entry is a head and a tail, whose sum holds some 80 bits. */

/** The exact rounding error of `left * right`, for factors of ordinary size (Dekker's product). */
export function productError(left: number, right: number): number {
  const leftHead = left * 134217729 - (left * 134217729 - left);
  const rightHead = right * 134217729 - (right * 134217729 - right);
  const leftTail = left - leftHead;
  const rightTail = right - rightHead;
  return leftHead * rightHead - left * right + leftHead * rightTail + leftTail * rightHead + leftTail * rightTail;
}

/** 2^k at index k + 1080. */
export function powersOfTwo(): Float64Array {
  const table = new Float64Array(2160).fill(1);
  for (let k = 1; k < 1080; k++) {
    table[1080 + k] = table[1079 + k] * 2;
    table[1080 - k] = table[1081 - k] / 2;
  }
  return table;
}

/** For j below 512: 2^(1 + j/512), and its tail as a share of it. */
export function rootsOfTwo(): Float64Array {
  // 2^(1/512)
  const [rootHead, rootTail] = [1.0013547198921082, -1.8973728416792993e-17];
  const table = new Float64Array(1024);
  let head = 2;
  let tail = 0;
  for (let j = 0; j < 512; j++) {
    table[2 * j] = head;
    table[2 * j + 1] = tail / head;
    const product = head * rootHead;
    const rest = productError(head, rootHead) + head * rootTail + tail * rootHead;
    head = product + rest;
    tail = product - head + rest;
  }
  return table;
}

/** For j below 256, four apart: c = 1 + j/256, 1/c, and the head and tail of ln c. Heads are multiples of 2⁻³². */
export function logarithms(): Float64Array {
  const table = new Float64Array(1024);
  let head = 0;
  let tail = 0;
  for (let j = 0; j < 256; j++) {
    table.set([1 + j / 256, 256 / (256 + j), head, tail], 4 * j);
    // ln((m + 1)/m) = 2 artanh(1/(2m + 1))
    const odd = 513 + 2 * j;
    const step = Math.round((2 / odd + tail) * 0x100000000) / 0x100000000;
    const square = 1 / (odd * odd);
    head += step;
    tail += (2 - step * odd + 2 * square * (1 / 3 + square * (1 / 5 + square / 7))) / odd;
  }
  return table;
}
