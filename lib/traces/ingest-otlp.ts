import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { orRefuse } from "@/lib/core/input";
import { ReportBuilder, type Report } from "@/lib/formats/report";
import { decodeText } from "@/lib/formats/text";
import { decodeRequest } from "@/lib/formats/traces/otlp-protobuf";
import { parseOtlpJson, readOtlpRequest } from "@/lib/formats/traces/otlp-request";
import { storeSpans } from "./store-spans";

export interface OtlpMessage {
  encoding: "json" | "protobuf";
  body: Uint8Array;
}

/** Stores one OTLP export request. A bad span is reported and never sinks the others. */
export async function ingestOtlp(context: ProjectContext, { encoding, body }: OtlpMessage): Promise<Report> {
  authorise(context, "write");
  const request =
    encoding === "protobuf"
      ? decodeRequest(body)
      : parseOtlpJson(orRefuse(decodeText(body)), context.limits.jsonDepth);

  const report = new ReportBuilder();
  const received = orRefuse(readOtlpRequest(orRefuse(request))).flatMap((sent, index) => {
    if (sent.ok) return [{ ...sent.value, index }];
    report.reject({ index }, sent.problems);
    return [];
  });
  await storeSpans(context, received, report);
  return report.build();
}
