import { useQuery } from "@tanstack/react-query";
import { useWatch } from "react-hook-form";
import { requestJson, type Params } from "@/components/data/request";
import { useDebounced } from "@/components/data/use-debounced";
import { ImportForm, type ImportPreview } from "@/lib/signals/schemas";
import { toImportParams, type ImportValues } from "./upload";

const PreviewOptions = ImportForm.omit({ file: true, stream: true });

const HEAD_BYTES = 512 * 1024;
const LARGEST_SENT_WHOLE = 16 * 1024 * 1024;

async function requestPreview(
  file: File,
  params: Params,
  signal: AbortSignal,
): Promise<ImportPreview | null> {
  const start = await file.slice(0, 200).text();
  // A table or JSON Lines can be read from its start; anything else only whole.
  const isLines = !/^(PK|PAR1|ARROW1|\uFFFD{4}|\s*(\[|\{\s*[\r\n]))/.test(start);
  if (!isLines && file.size > LARGEST_SENT_WHOLE) return null;
  const body = isLines ? file.slice(0, HEAD_BYTES) : file;
  const preview = await requestJson<ImportPreview>("/api/v1/import/preview", params, {
    method: "POST",
    body,
    signal,
  });
  // A fault of the file as a whole may be only that it was cut short.
  return body.size < file.size
    ? { ...preview, problems: preview.problems.filter(({ field }) => field !== "") }
    : preview;
}

/** How the server would read the chosen file with the options as they stand. */
export function usePreview(project: string): ImportPreview | undefined {
  const { file, ...options } = useWatch<ImportValues>() as Partial<Pick<ImportValues, "file">> &
    Omit<ImportValues, "file">;
  // An option that is half typed leaves the last preview standing.
  const isValid = PreviewOptions.safeParse(options).success;
  const params = useDebounced(
    isValid ? JSON.stringify({ ...toImportParams(options), stream: null, project }) : "",
  );
  const fileKey = file && `${file.name} ${file.size} ${file.lastModified}`;
  const { data } = useQuery({
    queryKey: ["import preview", fileKey, params],
    queryFn: ({ signal }) => (file ? requestPreview(file, JSON.parse(params) as Params, signal) : null),
    placeholderData: (previous, query) => (query?.queryKey[1] === fileKey ? previous : undefined),
    enabled: params !== "",
    staleTime: Infinity,
    retry: false,
  });
  return data ?? undefined;
}
