/** The t for which Student's distribution, with whole degrees of freedom, has `level` within ±t. */
export function studentFactor(level: number, freedom: number): number {
  let [low, high] = [0, Math.PI / 2];
  for (let halving = 0; halving < 56; halving++) {
    const angle = (low + high) / 2;
    if (probabilityWithin(angle, freedom) < level) low = angle;
    else high = angle;
  }
  return Math.sqrt(freedom) * Math.tan(high);
}

/** With t = √freedom · tan(angle), a finite sum: Abramowitz and Stegun, 26.7.3 and 26.7.4. */
function probabilityWithin(angle: number, freedom: number): number {
  const odd = freedom % 2;
  const cosine = Math.cos(angle);
  let sum = 0;
  for (let power = odd, term = cosine ** odd; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  sum *= Math.sin(angle);
  return odd ? (2 / Math.PI) * (angle + sum) : sum;
}
