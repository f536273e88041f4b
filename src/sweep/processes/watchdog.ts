// A thread of each child, which ends it with its parent even while a run spins or blocks.
import { Socket } from 'node:net';
import { LIFELINE } from './messages';
import { killGroup } from './process-group';

const end = (): void => killGroup(process.pid);

new Socket({ fd: LIFELINE, writable: false }).on('error', end).on('end', end).resume();
