import type { OutputConfiguration } from 'commander';

/** Commander repeats an argument that it cannot place, such as `--redsi=redis://:password@host`. */
export const HIDE_PASSWORDS: OutputConfiguration = {
  outputError: (text, write) => write(text.replace(/(rediss?:\/\/).*@/gi, '$1')),
};
