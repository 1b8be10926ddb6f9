"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { History, LoaderCircle, Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { useEffect, useId, useState, type KeyboardEvent, type ReactNode } from "react";
import { apiQuery } from "@/components/data/api-query";
import { useDebounced } from "@/components/data/use-debounced";
import { countOf, formatCount } from "@/components/format";
import { Time } from "@/components/ui/time";
import { DEPTHS, MOST_QUERY_LENGTH, type SearchResults } from "@/lib/search/schemas";
import { hitEntry, pageEntries, type Entry } from "./entries";

const FURTHER: Entry = { group: "More", icon: History, title: "Search further back" };

function Line({ entry: { icon: Icon, title, detail, time } }: { entry: Entry }): ReactNode {
  return (
    <>
      <Icon aria-hidden className="size-4 shrink-0 text-muted" />
      <span className="min-w-0 flex-1">
        <span className="block truncate font-medium">{title}</span>
        {detail && <span className="block truncate text-xs text-muted">{detail}</span>}
      </span>
      {time && (
        <span className="text-xs text-muted max-sm:hidden">
          <Time value={time} />
        </span>
      )}
    </>
  );
}

export interface SearchScope {
  project: string;
  mayAdminister: boolean;
}

export function SearchBox({
  project,
  mayAdminister,
  onDone,
}: SearchScope & { onDone: () => void }): ReactNode {
  const router = useRouter();
  const listId = useId();
  const [typed, setTyped] = useState("");
  const [position, setPosition] = useState(0);
  const [deepFor, setDeepFor] = useState<string>();
  const [isEnterOwed, setEnterOwed] = useState(false);
  const text = typed.trim();
  const q = useDebounced(text, 150);
  const depth = deepFor === q ? "deep" : "recent";
  const { queryKey, queryFn } = apiQuery<SearchResults>("/api/v1/search", { project, q, depth });
  const query = useQuery({ queryKey, queryFn, enabled: q !== "", placeholderData: keepPreviousData });
  const results = text && q ? query.data : undefined;
  const isBehind = text !== "" && (text !== q || query.isPlaceholderData || query.isPending);

  const hits = results?.items.map((hit) => hitEntry(project, hit)) ?? [];
  const pages = pageEntries(project, text, mayAdminister);
  const entries = [
    ...(results?.items[0]?.isExact ? [...hits, ...pages] : [...pages, ...hits]),
    ...(results?.isPartial && depth === "recent" ? [FURTHER] : []),
  ];
  const active = Math.min(position, entries.length - 1);

  function choose(entry: Entry | undefined): void {
    setEnterOwed(false);
    if (entry === FURTHER) setDeepFor(q);
    if (!entry?.href) return;
    router.push(entry.href);
    onDone();
  }

  // Pasting an id and pressing Enter at once must open that id, not what was listed before.
  const owedHref = isEnterOwed && !isBehind ? entries[0]?.href : undefined;
  useEffect(() => {
    if (!owedHref) return;
    router.push(owedHref);
    onDone();
  }, [owedHref, router, onDone]);

  useEffect(() => {
    document.getElementById(`${listId}-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [listId, active]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: entries.length - 1 }[event.key];
    if (step !== undefined) setPosition((active + step) % entries.length || 0);
    else if (event.key !== "Enter") return;
    else if (isBehind) setEnterOwed(true);
    else choose(entries[active]);
    event.preventDefault();
  }

  const status = !text
    ? "Type to search. Move with the arrow keys, and open with Enter."
    : isBehind
      ? "Searching…"
      : (query.error?.message ??
        `${hits.length > 0 ? countOf(hits.length, "result") : "Nothing found"}.` +
          (results?.isPartial
            ? ` Text was read in the latest ${formatCount(DEPTHS[depth])} of each kind; ids are found at any age.`
            : ""));
  const Icon = isBehind ? LoaderCircle : Search;

  return (
    <>
      <div className="flex items-center gap-3 px-4">
        <Icon aria-hidden className={`size-4 shrink-0 text-muted ${isBehind ? "animate-spin" : ""}`} />
        <input
          role="combobox"
          aria-label="Search the project"
          aria-expanded={entries.length > 0}
          aria-controls={listId}
          aria-autocomplete="list"
          aria-activedescendant={active < 0 ? undefined : `${listId}-${active}`}
          placeholder="A hash, id, stream, subject or text"
          autoComplete="off"
          spellCheck={false}
          maxLength={MOST_QUERY_LENGTH}
          value={typed}
          onChange={({ target }) => {
            setTyped(target.value);
            setPosition(0);
            setEnterOwed(false);
          }}
          onKeyDown={onKeyDown}
          className="h-13 min-w-0 flex-1 text-base outline-none placeholder:text-muted"
        />
      </div>
      <div
        id={listId}
        role="listbox"
        aria-label="Results"
        hidden={entries.length === 0}
        className="max-h-[60vh] scroll-py-8 overflow-y-auto border-t p-2"
      >
        {[...new Set(entries.map(({ group }) => group))].map((group) => (
          <div key={group} role="group" aria-label={group}>
            <div aria-hidden className="px-2 pt-2 pb-1 text-xs font-medium text-muted">
              {group}
            </div>
            {entries.map(
              (entry, index) =>
                entry.group === group && (
                  <div
                    key={index}
                    id={`${listId}-${index}`}
                    role="option"
                    aria-selected={index === active}
                    onPointerMove={() => setPosition(index)}
                    onMouseDown={(event) => event.preventDefault()}
                    onClick={() => choose(entry)}
                    className="flex cursor-pointer items-center gap-3 rounded-md px-2 py-1.5 aria-selected:bg-accent-soft"
                  >
                    <Line entry={entry} />
                  </div>
                ),
            )}
          </div>
        ))}
      </div>
      <p role="status" className="border-t bg-canvas px-4 py-2.5 text-xs text-muted">
        {status}
      </p>
    </>
  );
}
