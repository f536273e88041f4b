import type { WarningHandler } from '../../errors/warnings';
import { checkParams, doubtfulReads } from '../../params/checks';
import type { Journal } from '../../params/container/journal';
import type { ParamContainer } from '../../params/container/param-container';
import { sameValue } from '../../params/container/value-kind';
import type { ParamChanges } from './ending';

/** What a run needs of a scope that its partials come from. */
export interface RunScope {
  readonly params: ParamContainer;
  readonly onWarning: WarningHandler | undefined;
  warnIfNotStarted(): void;
}

/** The scopes around one solve or live run: what its events do to their parameters, and its end. */
export class Surroundings {
  /** Whether the model is running just now. */
  busy = false;
  ended = false;
  /** What to do when the run ends, in order. */
  readonly onEnd: (() => void)[] = [];
  readonly #scopes: readonly RunScope[];
  #journals: Journal[] = [];

  constructor(scopes: readonly RunScope[] = []) {
    this.#scopes = scopes;
  }

  /** Notes from here on what the run sets, beginning with the `changes` of an earlier one. */
  keepJournals(changes: ParamChanges = []): void {
    this.#journals = this.#scopes.map(({ params }) => params.journal());
    this.during(() => {
      this.#scopes.forEach(({ params }, i) => changes[i]?.size && params.dset(changes[i]));
    });
  }

  during<T>(action: () => T): T {
    const wasBusy = this.busy;
    this.busy = true;
    try {
      return this.#within(0, action);
    } finally {
      this.busy = wasBusy;
    }
  }

  changes(): ParamChanges {
    return this.#journals.map((journal) => journal.changes());
  }

  /** The keys among `changes` whose parameters hold other values. */
  lacking(changes: ParamChanges): string[] {
    return this.#scopes.flatMap(({ params }, i) =>
      [...(changes[i] ?? [])].flatMap(([key, value]) =>
        sameValue(params.peek(key), value) ? [] : key,
      ),
    );
  }

  /** Calls `listener` when something other than the run sets a parameter. */
  onOutsideChange(listener: (keys: readonly string[]) => void): void {
    for (const { params } of this.#scopes) {
      this.onEnd.push(params.onChange((keys) => this.busy || listener(keys)));
    }
  }

  checkStarted(): void {
    for (const scope of this.#scopes) scope.warnIfNotStarted();
  }

  checkParams(): void {
    for (const { params, onWarning } of this.#scopes) checkParams(params, onWarning);
  }

  /** Sentences about the parameters that may have given a `NaN`. */
  doubts(): string[] {
    return this.#scopes.flatMap(({ params }) => doubtfulReads(params));
  }

  /** Puts back the parameters that the run has set, which would otherwise start the next one. */
  end(): void {
    if (this.ended) return;
    this.ended = true;
    try {
      for (const action of this.onEnd) action();
    } finally {
      for (const journal of this.#journals) journal.undo();
    }
  }

  #within<T>(index: number, action: () => T): T {
    if (index === this.#journals.length) return action();
    return this.#journals[index].during(() => this.#within(index + 1, action));
  }
}
