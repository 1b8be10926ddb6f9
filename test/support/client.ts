/** Calls the HTTP API. A body that is not text or bytes is sent as JSON. */
export function apiClient(url: string, defaultHeaders = {}) {
  async function send(method: string, path: string, body?: unknown, headers = {}) {
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const response = await fetch(url + path, {
      method,
      headers: { "content-type": "application/json", ...defaultHeaders, ...headers },
      body: isRaw ? (body as BodyInit) : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.includes("json");
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }

  return {
    send,
    get: (path: string) => send("GET", path),
    post: (path: string, body: unknown, headers = {}) => send("POST", path, body, headers),
    /** Follows a list's cursors to its end. */
    async all(path: string) {
      const items = [];
      for (let cursor = ""; cursor !== null;) {
        const { body } = await send("GET", `${path}${path.includes("?") ? "&" : "?"}cursor=${cursor}`);
        items.push(...body.items);
        cursor = body.nextCursor;
      }
      return items;
    },
  };
}

export const keyClient = (url: string, key: string) => apiClient(url, { authorization: `Bearer ${key}` });
