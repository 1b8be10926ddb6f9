import { refusalOf, unreachable } from "@/lib/sdk/client/http";
import { readAuthorization, readServerUrl } from "@/lib/sdk/client/server-address";
import { UsageError } from "../exit";

export interface RemoteFlags {
  url?: string;
  json?: boolean;
}

function serverUrl({ url = process.env.ATTESTARY_URL }: RemoteFlags): string {
  if (!url) throw new UsageError("Give the server's address with --url or ATTESTARY_URL.");
  return readServerUrl(url);
}

function authorization(): string {
  if (!process.env.ATTESTARY_API_KEY) throw new UsageError("Set ATTESTARY_API_KEY to a key of the project.");
  return readAuthorization();
}

export function withQuery(path: string, query: object): string {
  const given = Object.entries(query).filter(([, value]) => value != null);
  return `${path}?${new URLSearchParams(given as [string, string][])}`;
}

/** A server's API, for answers that are read as they come. */
export class Remote {
  readonly url: string;
  readonly headers: Record<string, string>;

  constructor(flags: RemoteFlags, { needsKey = true } = {}) {
    this.url = serverUrl(flags);
    this.headers = needsKey ? { authorization: authorization() } : {};
  }

  async request(path: string, init: RequestInit & { duplex?: "half" } = {}): Promise<Response> {
    // With any other rule for redirects, fetch keeps a copy of all that is uploaded.
    const rules = { redirect: "error", window: null, headers: { ...this.headers, ...init.headers } } as const;
    const response = await fetch(this.url + path, { ...init, ...rules }).catch((error: unknown) => {
      throw unreachable(this.url, error);
    });
    if (!response.ok) throw await refusalOf(response);
    return response;
  }

  async *bytes(path: string, init?: Parameters<Remote["request"]>[1]): AsyncGenerator<Uint8Array> {
    const { body } = await this.request(path, init);
    try {
      yield* (body ?? []) as AsyncIterable<Uint8Array>;
    } catch (error) {
      throw unreachable(this.url, error);
    }
  }

  async json<Answer>(path: string, init?: RequestInit): Promise<Answer> {
    return (await this.request(path, init)).json().catch((error: unknown) => {
      throw unreachable(this.url, error);
    });
  }

  /** Follows a list's cursors to its end. */
  async *items<Item>(path: string, query: object = {}): AsyncGenerator<Item> {
    let cursor: string | null = null;
    do {
      const page: { items: Item[]; nextCursor: string | null } = await this.json(
        withQuery(path, { ...query, limit: 500, cursor }),
      );
      yield* page.items;
      cursor = page.nextCursor;
    } while (cursor);
  }
}
