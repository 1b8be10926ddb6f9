import { clsx } from "clsx";
import { ChevronDown, SlidersHorizontal, X } from "lucide-react";
import { useQueryStates } from "nuqs";
import { useEffect, useEffectEvent, useId, useState, type ComponentProps, type ReactNode } from "react";
import { CONTROL } from "@/components/forms/field";
import { Button } from "@/components/ui/button";
import { CARD } from "@/components/ui/card";
import { SearchInput } from "@/components/ui/search-input";
import { Time } from "@/components/ui/time";
import { useHydrated } from "@/components/ui/use-hydrated";
import { STATUS_CLASSES, type TraceFacets } from "@/lib/traces/schemas";
import { traceFilters, traceListView, type TraceFilterValues } from "./queries";

const TYPING_MS = 300;
const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

type Name = keyof TraceFilterValues;

const isTime = (name: Name): boolean => name === "from" || name === "to";

/** The URL holds an instant, and its input the browser's local time. */
function toLocalInput(instant: string): string {
  const time = new Date(instant);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toJSON()?.slice(0, 16) ?? "";
}

/** What is typed reaches the URL after a pause, and only if it is valid. Until then it stays as typed. */
function useFilter(name: Name): Pick<ComponentProps<"input">, "value" | "aria-invalid"> & {
  onChange: (event: { target: { value: string } }) => void;
} {
  const [view, setView] = useQueryStates(traceListView);
  const [given, isHydrated] = [view[name] ?? "", useHydrated()];
  const applied = !isTime(name) ? given : isHydrated ? toLocalInput(given) : "";
  const [draft, setDraft] = useState({ over: applied, text: applied });
  if (draft.over !== applied)
    setDraft({ over: applied, text: draft.text.trim() === applied ? draft.text : applied });
  const wanted = draft.text.trim();
  const value = isTime(name) ? (new Date(wanted).toJSON() ?? wanted) : wanted;
  const isValid = wanted === "" || traceFilters[name].parse(value) !== null;

  const apply = useEffectEvent(() => void setView({ [name]: value || null, cursor: null }));
  useEffect(() => {
    if (!isValid || wanted === applied) return;
    const timer = setTimeout(apply, TYPING_MS);
    return () => clearTimeout(timer);
  }, [wanted, applied, isValid]);
  return {
    value: draft.text,
    "aria-invalid": !isValid || undefined,
    onChange: ({ target }) => setDraft({ over: applied, text: target.value }),
  };
}

interface FilterProps {
  name: Name;
  label: string;
  placeholder?: string;
  /** What a valid value is. */
  rule?: string;
  suggestions?: readonly string[];
  choices?: readonly string[];
}

function Filter({
  name,
  label,
  placeholder,
  rule = "is too long",
  suggestions,
  choices,
}: FilterProps): ReactNode {
  const [id, control] = [useId(), useFilter(name)];
  const shared = { ...control, id, "aria-describedby": `${id}-note`, className: clsx(CONTROL, "h-9") };
  return (
    <div className={clsx("min-w-0", isTime(name) && "max-sm:col-span-2")}>
      <label htmlFor={id} className="mb-1 block text-xs font-medium text-muted">
        {label}
      </label>
      {choices ? (
        <div className="relative">
          <select {...shared} className={clsx(shared.className, "appearance-none pr-8")}>
            <option value="">Any</option>
            {choices.map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </select>
          <ChevronDown
            aria-hidden
            className="pointer-events-none absolute top-2.5 right-2.5 size-4 text-muted"
          />
        </div>
      ) : (
        <input
          {...shared}
          type={isTime(name) ? "datetime-local" : "text"}
          placeholder={placeholder}
          list={suggestions && `${id}-list`}
          autoComplete="off"
          spellCheck={false}
        />
      )}
      <datalist id={`${id}-list`}>
        {suggestions?.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
      <p id={`${id}-note`} aria-live="polite" className="text-xs font-medium text-bad not-empty:mt-1">
        {control["aria-invalid"] && `${label} ${rule}`}
      </p>
    </div>
  );
}

/** `children` go at the end of the first line. */
export function FilterBar({ facets, children }: { facets: TraceFacets; children: ReactNode }): ReactNode {
  const [{ cursor, error, text, from, to, ...others }, setView] = useQueryStates(traceListView);
  const count = Object.values(others).filter((value) => value !== null).length;
  const [isOpen, setOpen] = useState(count > 0);
  const search = useFilter("text");
  const clear = (): unknown =>
    setView({ ...Object.fromEntries(Object.keys(traceListView).map((name) => [name, null])), error });
  return (
    <fieldset aria-label="Find traces" disabled={!useHydrated()} className="mb-4 min-w-0 space-y-3">
      <div className="flex flex-wrap items-center gap-2">
        <SearchInput
          {...search}
          aria-label="Search traces"
          placeholder="Search spans, services, paths or an id"
          maxLength={200}
          className="h-9 grow basis-72 sm:max-w-md"
        />
        <Button icon={SlidersHorizontal} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Filters{count > 0 && ` (${count})`}
        </Button>
        {(count > 0 || text || from || to) && (
          <Button variant="quiet" icon={X} onClick={clear}>
            Clear
          </Button>
        )}
        <div className="ml-auto flex items-center gap-3">{children}</div>
      </div>
      {(from ?? to) && (
        <p className="text-muted">
          Started{" "}
          {from && (
            <>
              from <Time value={from} />
            </>
          )}{" "}
          {to && (
            <>
              until <Time value={to} />
            </>
          )}
        </p>
      )}
      {isOpen && (
        <div className={clsx(CARD, "grid grid-cols-2 gap-3 p-4 xl:grid-cols-5")}>
          <Filter name="service" label="Service" suggestions={facets.services} />
          <Filter name="method" label="Method" suggestions={METHODS} />
          <Filter name="path" label="Path contains" placeholder="/checkout" />
          <Filter name="status" label="HTTP status" choices={STATUS_CLASSES} />
          <Filter name="model" label="Model" suggestions={facets.models} />
          <Filter
            name="attribute"
            label="Attribute"
            placeholder="key=value"
            rule="must be KEY or KEY=VALUE"
          />
          <Filter name="minDurationMs" label="Took at least (ms)" rule="must be a number, 0 or more" />
          <Filter name="maxDurationMs" label="Took at most (ms)" rule="must be a number, 0 or more" />
          <Filter name="from" label="Started from" rule="must be a date and time" />
          <Filter name="to" label="Started until" rule="must be a date and time" />
        </div>
      )}
    </fieldset>
  );
}
