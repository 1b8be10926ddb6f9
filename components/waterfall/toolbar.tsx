import {
  ChevronDown,
  ChevronsDownUp,
  ChevronsUpDown,
  ChevronUp,
  CircleAlert,
  ListFilter,
  Maximize,
  Route,
  ZoomIn,
  ZoomOut,
} from "lucide-react";
import type { ReactNode, Ref } from "react";
import { formatCount } from "@/components/format";
import { SearchInput } from "@/components/ui/search-input";
import { ToolButton } from "@/components/ui/tool-button";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { WaterfallState } from "./use-waterfall";

interface ToolbarProps {
  waterfall: WaterfallState;
  searchRef: Ref<HTMLInputElement>;
}

function describeMatches({ matches, selected }: WaterfallState): string {
  if (!matches) return "";
  const place = selected ? matches.indexOf(selected) : -1;
  if (place >= 0) return `${formatCount(place + 1)} of ${formatCount(matches.length)}`;
  return `${formatCount(matches.length)} ${matches.length === 1 ? "match" : "matches"}`;
}

function Search({ waterfall, searchRef }: ToolbarProps): ReactNode {
  const { view, setView, matches, goToMatch } = waterfall;
  return (
    <div className="flex min-w-0 grow basis-72 items-center gap-0.5">
      <SearchInput
        ref={searchRef}
        aria-label="Search spans"
        placeholder="Search spans"
        maxLength={200}
        value={view.find}
        onChange={({ target }) => setView({ find: target.value })}
        onKeyDown={({ key, shiftKey }) => key === "Enter" && goToMatch(shiftKey ? -1 : 1)}
        className="mr-1.5 h-8 max-w-72 min-w-0 flex-1"
      />
      <output className="mr-1 text-xs whitespace-nowrap text-muted tabular-nums">
        {describeMatches(waterfall)}
      </output>
      {matches && (
        <>
          <ToolButton
            label="Previous match"
            shortcut="Shift+N"
            icon={ChevronUp}
            onClick={() => goToMatch(-1)}
          />
          <ToolButton label="Next match" shortcut="N" icon={ChevronDown} onClick={() => goToMatch(1)} />
          <ToolButton
            label="Hide what does not match"
            icon={ListFilter}
            isOn={view.onlyMatches}
            onClick={() => setView({ onlyMatches: !view.onlyMatches })}
          />
        </>
      )}
    </div>
  );
}

export function Toolbar(props: ToolbarProps): ReactNode {
  const { waterfall } = props;
  const { view, setView, errors, selected, isZoomed } = waterfall;
  const errorLabel = selected?.span.isError && errors.length > 1 ? "Next error" : "First error";
  return (
    <fieldset
      aria-label="Waterfall tools"
      disabled={!useHydrated()}
      className="flex min-w-0 flex-wrap items-center gap-x-3 gap-y-2 border-b px-3 py-2"
    >
      <Search {...props} />
      <div className="flex flex-wrap items-center gap-0.5">
        {errors.length > 0 && (
          <ToolButton
            label={errorLabel}
            shortcut="E"
            icon={CircleAlert}
            onClick={waterfall.goToError}
            className="[&>svg]:text-bad"
          >
            <span className="@max-lg:hidden">{errorLabel}</span>
          </ToolButton>
        )}
        <ToolButton
          label="Critical path"
          shortcut="C"
          icon={Route}
          isOn={view.criticalPath}
          onClick={() => setView({ criticalPath: !view.criticalPath })}
        >
          <span className="@max-lg:hidden">Critical path</span>
        </ToolButton>
        <ToolButton label="Collapse all" shortcut="[" icon={ChevronsDownUp} onClick={waterfall.collapseAll} />
        <ToolButton label="Expand all" shortcut="]" icon={ChevronsUpDown} onClick={waterfall.expandAll} />
        <ToolButton label="Zoom in" shortcut="+" icon={ZoomIn} onClick={() => waterfall.zoomBy(0.5)} />
        <ToolButton
          label="Zoom out"
          shortcut="-"
          icon={ZoomOut}
          disabled={!isZoomed}
          onClick={() => waterfall.zoomBy(2)}
        />
        <ToolButton
          label="Reset zoom"
          shortcut="0"
          icon={Maximize}
          disabled={!isZoomed}
          onClick={() => waterfall.zoomTo(null)}
        />
      </div>
    </fieldset>
  );
}
