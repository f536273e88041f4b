import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

/** Tells a process from all others, on any machine, also once its pid has been used again. */
export interface ProcessIdentity {
  pid: number;
  /** When it started, in the system's own ticks; 0 where the system does not tell. */
  started: number;
  /** Stands for the set of processes among which `pid` means something. */
  machine: string;
}

export function thisProcess(): ProcessIdentity {
  // Containers may share a host name and yet number their processes apart.
  const machine = [
    hostname(),
    onLinux(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8')),
    onLinux(() => readlinkSync('/proc/self/ns/pid')),
  ];
  return {
    pid: process.pid,
    started: statusOf(process.pid)?.started ?? 0,
    machine: createHash('sha256').update(machine.join()).digest('hex').slice(0, 12),
  };
}

/** Whether a process still runs, or `undefined` where that cannot be told from here. */
export function isRunning({ pid, started, machine }: ProcessIdentity): boolean | undefined {
  if (machine !== thisProcess().machine) return undefined;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const status = statusOf(pid);
  return status && !status.zombie && status.started === started;
}

/** Fields 3 and 22 of proc_pid_stat(5). Field 2 is a name in brackets, which may hold anything. */
function statusOf(pid: number): { zombie: boolean; started: number } | undefined {
  const stat = onLinux(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields && { zombie: fields[0] === 'Z', started: Number(fields[19]) };
}

function onLinux(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
