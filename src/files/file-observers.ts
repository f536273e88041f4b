/** Learns of the files that pass through wiretrix, as a sweep must to know what its runs read. */
export interface FileObserver {
  /** Called before the bytes are decoded. What it throws reaches the reader as it is. */
  read(path: string, bytes: Uint8Array): void;
  /** Called once the file is complete. */
  wrote(path: string): void;
}

const observers = new Set<FileObserver>();

/** Tells `observer` of each file, by its absolute path, until the returned function is called. */
export function observeFiles(observer: FileObserver): () => void {
  observers.add(observer);
  return () => void observers.delete(observer);
}

export function fileObservers(): ReadonlySet<FileObserver> {
  return observers;
}
