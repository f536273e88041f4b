// Stored results depend on these numbers: a change here changes every sweep with a `random` vector.

const ROUNDS = 8;

/**
 * One axis of a Latin hypercube: gives for each index a fraction in (0, 1), such that each of the
 * `samples` equal strata is hit once. The order of the strata is a Feistel network with cycle
 * walking (Black and Rogaway, "Ciphers with Arbitrary Finite Domains"), so it takes no memory.
 * `stream` seeds it.
 */
export function stratifiedAxis(samples: number, stream: string): (index: number) => number {
  let state = 0;
  for (let i = 0; i < stream.length; i++) state = mix(state + stream.charCodeAt(i));
  const [jitterKey, ...roundKeys] = Array.from({ length: ROUNDS + 1 }, (_, i) => mix(state + i));
  // Networks on fewer bits shuffle unevenly.
  const halfBits = Math.max(3, Math.ceil((32 - Math.clz32(samples - 1)) / 2));
  const mask = (1 << halfBits) - 1;

  const shuffle = (value: number): number => {
    let [left, right] = [value >>> halfBits, value & mask];
    for (const key of roundKeys) [left, right] = [right, left ^ (mix(right ^ key) & mask)];
    return ((left << halfBits) | right) >>> 0;
  };

  return (index) => {
    let stratum = shuffle(index);
    while (stratum >= samples) stratum = shuffle(stratum);
    // 24 bits of jitter leave room in a double for the stratum, so none is rounded into the next.
    return (stratum + ((mix(index ^ jitterKey) >>> 8) + 0.5) / 2 ** 24) / samples;
  };
}

/** A 32-bit hash: an offset of the golden ratio, then the constants of MurmurHash3's finaliser. */
function mix(input: number): number {
  let bits = (input + 0x9e3779b9) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
