/** Writes the polynomial's value at each point. Its coefficients begin with the constant, and a pass takes four of them. */
export function writePolynomial(coefficients: readonly number[], points: Float64Array, values: Float64Array): void {
  const coefficient = (power: number): number => (power < coefficients.length ? coefficients[power] : 0);
  const highest = 4 * ((coefficients.length + 2) >> 2);
  values.fill(coefficient(highest));
  for (let power = highest - 4; power >= 0; power -= 4) {
    const constant = coefficient(power);
    const linear = coefficient(power + 1);
    const quadratic = coefficient(power + 2);
    const cubic = coefficient(power + 3);
    // @simd
    for (let day = 0; day < points.length; day++) {
      const x = points[day];
      values[day] = constant + x * (linear + x * (quadratic + x * (cubic + x * values[day])));
    }
  }
}
