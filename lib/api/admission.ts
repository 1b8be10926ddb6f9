// Bounds what the API holds while the database is slow: so many writes, and so many bytes of their bodies.
import { unavailable } from "@/lib/core/errors";
import { describeSizeLimit, LIMITS, type Limits } from "@/lib/core/limits";

export interface Load {
  writes: number;
  bytes: number;
}

/** One request's share of the load. */
export class Admission {
  private state: "outside" | "waiting" | "uploading" | "closed" = "outside";
  private bytes = 0;

  constructor(
    private readonly load: Load,
    private readonly limits: Limits,
  ) {}

  admitWrite(): void {
    const limit = this.limits.waitingWrites;
    if (this.load.writes >= limit) {
      throw unavailable(`${limit} writes are waiting, which is the limit (${LIMITS.waitingWrites.setting}).`);
    }
    this.load.writes++;
    this.state = "waiting";
  }

  /** A write gives up its place while its sender takes time, so that slow senders cannot keep others out. */
  startUpload(): void {
    if (this.state !== "waiting") return;
    this.load.writes--;
    this.state = "uploading";
  }

  endUpload(): void {
    if (this.state === "uploading") this.admitWrite();
  }

  /** A body that is alone is always let in, whatever the limit. */
  hold(bytes: number): void {
    if (this.state === "closed") return;
    const isAlone = this.load.bytes === this.bytes;
    if (!isAlone && this.load.bytes + bytes > this.limits.waitingBytes) {
      throw unavailable(
        `The requests in progress have reached ${describeSizeLimit(this.limits, "waitingBytes")}.`,
      );
    }
    this.load.bytes += bytes;
    this.bytes += bytes;
  }

  close(): void {
    if (this.state === "waiting") this.load.writes--;
    this.load.bytes -= this.bytes;
    this.bytes = 0;
    this.state = "closed";
  }
}
