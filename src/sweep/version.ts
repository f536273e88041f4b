/** The version of wiretrix that is running. */
export function ownVersion(): string {
  return (require('../../package.json') as { version: string }).version;
}
