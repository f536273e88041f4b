import { positionOf } from './axis';

/** The values between which an area is shaded, at each row of a series. */
export interface Band {
  lower: Float64Array;
  upper: Float64Array;
}

/** The closed outline of each unbroken stretch of a band, as positions on the axes. */
export function bandOutlines(
  x: Float64Array,
  { lower, upper }: Band,
  { logX, logY }: { logX: boolean; logY: boolean },
): [number, number][][] {
  const stretches: [at: number, low: number, high: number][][] = [[]];
  x.forEach((value, row) => {
    const [at, low, high] = [
      positionOf(value, logX),
      positionOf(lower[row], logY),
      positionOf(upper[row], logY),
    ];
    if (Number.isNaN(at + low + high)) stretches.push([]);
    else stretches.at(-1)!.push([at, low, high]);
  });
  return stretches
    .filter((rows) => rows.length > 1)
    .map((rows) => [
      ...rows.map(([at, , high]): [number, number] => [at, high]),
      ...rows.reverse().map(([at, low]): [number, number] => [at, low]),
    ]);
}
