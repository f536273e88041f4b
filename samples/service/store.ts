import { readFile, writeFile } from 'node:fs/promises';
import { onStart, params, View, wired } from 'wiretrix';

/** The votes. One for the application, read from a file at the start and saved at the end. */
@wired({ lifetime: 'shared' })
export class Store {
  @params('Store', { defaults: { choices: ['tea', 'coffee'] } })
  p!: View<{ file: string; choices: string[] }>;

  votes: Record<string, number> = {};
  private loaded = false;

  @onStart() async load() {
    try {
      this.votes = JSON.parse(await readFile(this.p.file, 'utf8')) as Record<string, number>;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
    this.loaded = true;
  }

  /** False if there is no such choice. */
  vote(choice: string): boolean {
    if (!this.p.choices.includes(choice)) return false;
    this.votes[choice] = (this.votes[choice] ?? 0) + 1;
    return true;
  }

  /** This runs after a start that failed too, and must then leave the file alone. */
  async dispose() {
    if (this.loaded) await writeFile(this.p.file, JSON.stringify(this.votes));
  }
}
