import { WiretrixError } from '../../errors/wiretrix-error';

/** A Redis URL, kept so that only the client gets to see its password. */
export class RedisAddress {
  /** The URL without user, password and options: what messages show. */
  readonly shown: string;
  readonly #url: string;
  readonly #secrets: string[];

  constructor(url: unknown) {
    const parsed = typeof url === 'string' ? parse(url) : undefined;
    if (!parsed) {
      // Where a URL is malformed, any part of it may be the password, so none is repeated.
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        'The Redis URL must look like redis://host:6379 or rediss://user:password@host:6379/0. In a password, write / ? # % as %2F %3F %23 %25.',
      );
    }
    this.shown = `${parsed.url.protocol}//${parsed.url.host}${parsed.url.pathname}`;
    this.#url = parsed.url.href;
    this.#secrets = parsed.secrets;
  }

  reveal(): string {
    return this.#url;
  }

  /** A message from elsewhere, with the password blotted out. */
  redact(message: string): string {
    return this.#secrets.reduce((text, secret) => text.replaceAll(secret, '***'), message);
  }
}

function parse(text: string): { url: URL; secrets: string[] } | undefined {
  try {
    const url = new URL(text);
    // A bare / ? or # in a password ends the host early, and leaves the @ behind it.
    const rest = url.pathname + url.search + url.hash;
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || !/^(\/\d*)?(\?[^@#]*)?$/.test(rest)) {
      return undefined;
    }
    const secrets = [url.password, decodeURIComponent(url.password)];
    return { url, secrets: [...secrets, ...url.searchParams.getAll('password')].filter(Boolean) };
  } catch {
    return undefined;
  }
}
