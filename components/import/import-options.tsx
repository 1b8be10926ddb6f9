import type { ReactNode } from "react";
import { useWatch } from "react-hook-form";
import { Field } from "@/components/forms/field";
import { CheckboxField, SelectField, TextField, type Choice } from "@/components/forms/fields";
import { FieldGrid } from "@/components/forms/form";
import {
  ClassificationField,
  STREAM_EXAMPLE,
  STREAM_HINT,
  UnitField,
} from "@/components/signals/stream-fields";
import { Card } from "@/components/ui/card";
import { useHydrated } from "@/components/ui/use-hydrated";
import { NO_COLUMN } from "@/lib/formats/table/columns";
import type { ImportPreview } from "@/lib/signals/schemas";
import { FilePreview } from "./file-preview";
import { usePreview } from "./use-preview";

const AS_SHOWN: Choice = ["", "As the file shows"];
const DECIMAL_MARKS: Choice[] = [AS_SHOWN, ["point", "Point: 1,234.5"], ["comma", "Comma: 1.234,5"]];
const DATE_ORDERS: Choice[] = [
  AS_SHOWN,
  ["dmy", "Day first: 03/04 is 3 April"],
  ["mdy", "Month first: 03/04 is 4 March"],
  ["ymd", "Year first"],
];
const EPOCHS: Choice[] = [
  AS_SHOWN,
  ["s", "Seconds since 1970"],
  ["ms", "Milliseconds since 1970"],
  ["us", "Microseconds since 1970"],
  ["ns", "Nanoseconds since 1970"],
  ["excel", "Spreadsheet serial dates"],
];
const ENCODINGS = [
  "utf-8",
  "windows-1252",
  "windows-1250",
  "windows-1251",
  "shift_jis",
  "gbk",
  "euc-kr",
  "macintosh",
];

function ValueColumns({ names, byDefault }: { names: string[]; byDefault: string[] }): ReactNode {
  return (
    <Field
      name="valueColumns"
      label="Value columns"
      wide
      hint="With several, each becomes a stream named after it."
    >
      {({ value, onChange, id, ref, ...control }) => {
        const chosen = (value as string[]).length > 0 ? (value as string[]) : byDefault;
        return (
          // eslint-disable-next-line jsx-a11y/role-supports-aria-props -- the form finds the field to focus by it.
          <div
            id={id}
            ref={ref}
            role="group"
            aria-label="Value columns"
            tabIndex={-1}
            aria-invalid={control["aria-invalid"]}
            aria-describedby={control["aria-describedby"]}
            className="flex flex-wrap gap-x-4 gap-y-1.5 rounded-md"
          >
            {names.map((name) => (
              <label key={name} className="flex min-w-0 items-center gap-1.5 wrap-anywhere">
                <input
                  type="checkbox"
                  className="size-4 shrink-0 accent-solid"
                  checked={chosen.includes(name)}
                  onChange={({ target }) =>
                    onChange(
                      names.filter((other) => (other === name ? target.checked : chosen.includes(other))),
                    )
                  }
                />
                {name}
              </label>
            ))}
          </div>
        );
      }}
    </Field>
  );
}

function TableOptions({
  project,
  preview,
}: {
  project: string;
  preview: ImportPreview | undefined;
}): ReactNode {
  const names = [...new Set(preview?.isTable ? preview.header.filter(Boolean) : [])];
  const columns = (none: string): Choice[] => [["", none], ...names.map((name) => [name, name] as const)];
  const zones = useHydrated() ? [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])] : [];
  return (
    <>
      <Card title="How it is read" padded>
        <FieldGrid>
          <ValueColumns
            names={names.filter((name) => name !== preview?.chosen?.time)}
            byDefault={preview?.chosen?.values ?? []}
          />
          <SelectField name="timeColumn" label="Time column" choices={columns(AS_SHOWN[1])} optional />
          <SelectField
            name="clockColumn"
            label="Time of day column"
            choices={[...columns(AS_SHOWN[1]), [NO_COLUMN, "None: the dates stand alone"]]}
            optional
          />

          <SelectField
            name="streamColumn"
            label="Column that names the stream"
            choices={columns("None")}
            optional
          />
          <SelectField
            name="subjectColumn"
            label="Column that names the subject"
            choices={columns("None")}
            optional
          />
          <SelectField
            name="unitColumn"
            label="Column that gives the unit"
            choices={[...columns("Not chosen"), [NO_COLUMN, "None: every row has the same"]]}
            optional
          />
          <TextField
            name="zone"
            label="Time zone"
            suggestions={zones}
            hint="For times that name no zone themselves."
          />
          <SelectField name="dateOrder" label="Date order" choices={DATE_ORDERS} optional />
          <SelectField name="decimal" label="Decimal mark" choices={DECIMAL_MARKS} optional />
          <SelectField name="epoch" label="Times that are numbers" choices={EPOCHS} optional />
          <TextField
            name="encoding"
            label="Encoding"
            placeholder={AS_SHOWN[1]}
            suggestions={ENCODINGS}
            optional
          />
          {(preview?.sheets !== undefined || !preview?.isTable) && (
            <TextField
              name="sheet"
              label="Sheet"
              hint="For a workbook with several tables."
              suggestions={preview?.sheets}
              optional
            />
          )}
        </FieldGrid>
      </Card>
      <Card title="Where a table goes" padded>
        <FieldGrid>
          <TextField name="stream" label="Stream" placeholder={STREAM_EXAMPLE} hint={STREAM_HINT} wide />
          <UnitField project={project} />
          <ClassificationField />
          <CheckboxField
            name="skipOverlap"
            label="Skip rows that are already there"
            hint="For a file that has grown since it was last imported."
          />
        </FieldGrid>
      </Card>
    </>
  );
}

/** The preview, and whichever options the chosen file has any use for. */
export function ImportOptions({ project }: { project: string }): ReactNode {
  const preview = usePreview(project);
  const file: unknown = useWatch({ name: "file" });
  if (!file) return null;
  const isSelfContained = preview && !preview.isTable && preview.problems.length === 0;
  return (
    <>
      {preview && <FilePreview preview={preview} />}
      {!isSelfContained && <TableOptions project={project} preview={preview} />}
      {isSelfContained && preview.rows.some(([format]) => format?.endsWith("payload")) && (
        <Card padded>
          <TextField
            name="domain"
            label="Domain"
            placeholder="uncategorized"
            hint="The part of the product that these signals concern."
            optional
          />
        </Card>
      )}
    </>
  );
}
