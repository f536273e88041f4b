/** A unit in which a model may count time. */
export interface TimeUnit {
  readonly plural: string;
  readonly milliseconds: number;
  readonly spellings: RegExp;
}

export const DAYS: TimeUnit = { plural: 'days', milliseconds: 864e5, spellings: /^(d|days?)$/i };

const UNITS: readonly TimeUnit[] = [
  { plural: 'seconds', milliseconds: 1e3, spellings: /^(s|[Ss]ec(ond)?s?)$/ },
  { plural: 'minutes', milliseconds: 6e4, spellings: /^min(ute)?s?$/i },
  { plural: 'hours', milliseconds: 36e5, spellings: /^(h|[Hh](ou)?rs?)$/ },
  DAYS,
  { plural: 'weeks', milliseconds: 7 * DAYS.milliseconds, spellings: /^w(ee)?ks?$/i },
  { plural: 'years', milliseconds: 365.25 * DAYS.milliseconds, spellings: /^y((ea)?rs?)?$/i },
];

export function timeUnitOf(text = ''): TimeUnit | undefined {
  return UNITS.find(({ spellings }) => spellings.test(text));
}
