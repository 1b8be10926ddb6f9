import type { IncomingMessage } from "node:http";
import type { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { AppError, invalidField, isAppError } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { tooLarge, type Limits } from "@/lib/core/limits";
import { parseExactJson } from "@/lib/formats/json-ambiguities";
import { decodeText } from "@/lib/formats/text";
import type { Admission } from "./admission";

interface RequestParts {
  incoming: IncomingMessage;
  headers: Headers;
  params: Record<string, string>;
  query: Record<string, string>;
}

/** A request whose body can be read only within the limits. */
export class ApiRequest {
  readonly headers: Headers;
  /** An empty value counts as not given. */
  readonly query: Record<string, string>;
  /** Named by the dashboard, whose session, unlike a key, belongs to no one project. */
  readonly project: string | undefined;
  /** An admin asks for personal data unmasked. */
  readonly reveals: boolean;

  constructor(
    private readonly parts: RequestParts,
    private readonly limits: Limits,
    private readonly admission?: Admission,
  ) {
    this.headers = parts.headers;
    const { project, reveal, ...query } = parts.query;
    this.project = project;
    this.reveals = reveal === "true";
    this.query = Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ""));
  }

  get path(): string {
    return (this.parts.incoming.url ?? "").replace(/\?.*/, "");
  }

  param(name: string): string {
    return this.parts.params[name] ?? "";
  }

  /** Without parameters, in lower case. */
  get mediaType(): string {
    return (this.headers.get("content-type") ?? "").replace(/;.*/, "").trim().toLowerCase();
  }

  /** Decompressed, and cut off as soon as it passes the limit and its leeway. */
  async *stream(limit: "bodyBytes" | "importBytes" | "itemBytes", leeway = 0): AsyncGenerator<Uint8Array> {
    const refusal = (): AppError => tooLarge("The request body", this.limits, limit);
    const most = this.limits[limit] + leeway;
    if (Number(this.headers.get("content-length")) > most) throw refusal();
    const source = this.decompressed();
    let size = 0;
    this.admission?.startUpload();
    try {
      // Destroying the request would close the socket before the refusal could be sent.
      for await (const chunk of source.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size > most) throw refusal();
        yield chunk;
      }
      this.admission?.endUpload();
    } catch (error) {
      if (isAppError(error)) throw error;
      throw invalidField("", `The request body could not be read: ${(error as Error).message}.`);
    } finally {
      if (source !== this.parts.incoming) source.destroy();
    }
  }

  async bytes(limit: "bodyBytes" | "itemBytes" = "bodyBytes", leeway = 0): Promise<Uint8Array> {
    const { incoming } = this.parts;
    // A small body has usually arrived whole while its sender was being recognised.
    const isWaiting =
      incoming.complete && incoming.readableLength > 0 && !this.headers.has("content-encoding");
    if (isWaiting && incoming.readableLength <= this.limits[limit]) {
      this.admission?.hold(incoming.readableLength);
      return incoming.read() as Buffer;
    }
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.stream(limit, leeway)) {
      this.admission?.hold(chunk.length);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  /** For a body that is one item, such as a record. */
  async text(): Promise<string> {
    return orRefuse(decodeText(await this.bytes("itemBytes")));
  }

  async json(): Promise<unknown> {
    return orRefuse(parseExactJson(await this.text(), this.limits.jsonDepth));
  }

  private decompressed(): Readable {
    const { incoming } = this.parts;
    const encoding = this.headers.get("content-encoding")?.trim().toLowerCase() || "identity";
    if (encoding === "identity") return incoming;
    if (encoding !== "gzip") {
      throw new AppError("UNSUPPORTED_MEDIA_TYPE", "Content-Encoding must be gzip, or be left out.");
    }
    const gunzip = createGunzip();
    incoming.once("error", (error) => gunzip.destroy(error));
    if (incoming.errored) gunzip.destroy(incoming.errored);
    return incoming.pipe(gunzip);
  }
}
