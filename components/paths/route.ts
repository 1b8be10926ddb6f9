import type { Route } from "next";

/** Checked against the folders under app/, so a link to a page that is gone does not compile. */
export function route<Href extends string>(href: Route<Href>): Route {
  return href as Route;
}

export function search(params: Record<string, string | undefined>): "" | `?${string}` {
  const given = Object.entries(params).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? `?${new URLSearchParams(given)}` : "";
}
