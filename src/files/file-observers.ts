/** Learns of the files that are read through wiretrix, as a sweep must to know its inputs. */
export interface FileObserver {
  /** Gets the path as the caller wrote it. What it throws reaches that caller as it is. */
  read(path: string, bytes: Uint8Array): void;
}

const observers = new Set<FileObserver>();

/** Tells `observer` of each file, until the returned function is called. */
export function observeFiles(observer: FileObserver): () => void {
  observers.add(observer);
  return () => void observers.delete(observer);
}

export function reportRead(path: string, bytes: Uint8Array): void {
  for (const observer of observers) observer.read(path, bytes);
}
