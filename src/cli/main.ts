#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EXIT, exitStatusOf } from './exit-status';
import { tell, tellError, tolerateClosedPipes } from './output';
import { createProgram } from './program';

async function main(): Promise<void> {
  tolerateClosedPipes();
  // Node would otherwise end in silence, and with status 0.
  process.once('beforeExit', reportStall);
  try {
    await createProgram().parseAsync();
  } catch (thrown) {
    if (thrown instanceof CommanderError) {
      // Commander has printed the help, the version or its message.
      process.exitCode = thrown.exitCode === 0 ? EXIT.success : EXIT.wrongInput;
    } else {
      tellError(thrown);
      process.exitCode = exitStatusOf(thrown);
    }
  }
  process.off('beforeExit', reportStall);
}

function reportStall(): void {
  tell('error: The model waits for a promise that can never settle.');
  process.exitCode = EXIT.runFailed;
}

void main();
