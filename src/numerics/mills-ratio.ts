/** Mills's ratio, the normal tail beyond a over the normal density at a, for whole arrays and with no branch. */
import { writePolynomial } from "./polynomial.js";

/** (a + 4) times the ratio, in t = (a − 4)/(a + 4): the Chebyshev interpolant of degree 24, which is within 3e-17. */
const COEFFICIENTS = [
  1.8932190633084853, -1.5237709108199835, 0.9704095548675874, -0.46754096299832926, 0.1513917623124891,
  -0.01890045086179461, -0.008722295275113486, 0.00408785568219404, 0.00033424462447582926, -0.0005792693112383798,
  -4.7833112184110975e-6, 8.809575792458322e-5, 1.7965666540766273e-6, -1.4843347253192145e-5, -1.5791693622508298e-6,
  2.5688741365377523e-6, 6.836016680202922e-7, -4.006262909600915e-7, -2.1840990663360633e-7, 4.482320698500524e-8,
  5.4154267181159925e-8, -1.509241818614183e-9, -9.520279114401458e-9, -2.9433098761634534e-10, 8.812534041624495e-10,
];

/** Writes the ratio at a = |factor · point|. `room` is overwritten. */
export function writeMillsRatios(factor: number, points: Float64Array, ratios: Float64Array, room: Float64Array): void {
  // @simd
  for (let day = 0; day < points.length; day++) room[day] = 1 - 8 / (Math.abs(factor * points[day]) + 4);
  writePolynomial(COEFFICIENTS, room, ratios);
  // @simd
  for (let day = 0; day < points.length; day++) ratios[day] /= Math.abs(factor * points[day]) + 4;
}
