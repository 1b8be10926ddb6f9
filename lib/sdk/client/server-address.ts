import { invalid } from "../errors";

export interface ServerOptions {
  /** By default `ATTESTARY_URL`. */
  url?: string | undefined;
  /** By default `ATTESTARY_API_KEY`. */
  apiKey?: string | undefined;
}

const setting = (name: string): string | undefined => globalThis.process?.env[name];

/** Without a final slash. A path is kept, for a server behind a proxy. */
export function readServerUrl(url: string | undefined = setting("ATTESTARY_URL")): string {
  if (!url) invalid("url", "is required: give the server's address, or set ATTESTARY_URL");
  if (!/^https?:\/\/[^?#@]+$/.test(url) || !URL.canParse(url))
    invalid("url", "must look like https://evidence.example.com");
  return url.replace(/\/+$/, "");
}

/** Its value is never quoted. */
export function readAuthorization(apiKey: string | undefined = setting("ATTESTARY_API_KEY")): string {
  const key = apiKey?.trim();
  if (!key) invalid("apiKey", "is required: set ATTESTARY_API_KEY");
  if (!/^[!-~]+$/.test(key)) invalid("apiKey", "holds a character that no key has");
  return `Bearer ${key}`;
}
