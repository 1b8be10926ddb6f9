import { z } from "zod";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { Observation } from "@/lib/formats/upss/observation";
import { checkUnit, unitWarnings } from "@/lib/formats/upss/units";
import type { UnitAdvice } from "./schemas";

export const UnitQuery = z.object({ code: Observation.shape.unit.default("1") });

export function adviseOnUnit(context: ProjectContext, input: unknown): UnitAdvice {
  authorise(context, "write");
  const { code } = parseInput(UnitQuery, input);
  const { name, suggestions } = checkUnit(code);
  return { name, warning: unitWarnings(code, "")[0]?.reason, items: suggestions };
}
