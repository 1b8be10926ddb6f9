import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { orRefuse } from "@/lib/core/input";
import type { Report } from "@/lib/formats/report";
import { decodeText } from "@/lib/formats/text";
import { readProtobufRequest } from "@/lib/formats/traces/otlp-protobuf";
import { parseOtlpJson, readOtlpRequest } from "@/lib/formats/traces/otlp-request";
import { storeItems } from "./store-items";

export interface OtlpMessage {
  encoding: "json" | "protobuf";
  body: Uint8Array;
}

/** Stores one OTLP export request. A bad span is reported and never sinks the others. */
export async function ingestOtlp(context: ProjectContext, { encoding, body }: OtlpMessage): Promise<Report> {
  authorise(context, "write");
  const items =
    encoding === "protobuf"
      ? readProtobufRequest(body)
      : readOtlpRequest(orRefuse(parseOtlpJson(orRefuse(decodeText(body)), context.limits.jsonDepth)));

  return storeItems(
    context,
    orRefuse(items).map((item) => ({ item })),
  );
}
