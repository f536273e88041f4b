import type * as BullMq from 'bullmq';
import type * as IoRedis from 'ioredis';
import { WiretrixError } from '../../errors/wiretrix-error';

/** The optional peers, which only a sweep on many machines needs. */
export function queuePackages(): { bullmq: typeof BullMq; ioredis: typeof IoRedis } {
  const missing = ['bullmq', 'ioredis'].filter((name) => !isInstalled(name));
  if (missing.length > 0) {
    throw new WiretrixError(
      'MISSING_PACKAGE',
      `Sweeping through Redis needs ${missing.join(' and ')}, which wiretrix does not install by itself. Run: npm install ${missing.map((name) => `${name}@6`).join(' ')}`,
    );
  }
  return {
    bullmq: require('bullmq') as typeof BullMq,
    ioredis: require('ioredis') as typeof IoRedis,
  };
}

function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch {
    return false;
  }
}
