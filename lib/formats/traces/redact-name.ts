// Names are shown to an outsider, but instrumentations put URLs, statements, ids and whole prompts in them.

const LONGEST_READ = 500;
const LONGEST_NAME = 200;
const MOST_WORDS = 6;

const SQL_VERBS =
  "select|insert|update|delete|with|merge|create|alter|drop|call|exec|set|explain|grant|replace|upsert";
/** "SELECT orders" is only a name, and "DELETE /cart" a request. */
const STATEMENT = new RegExp(
  String.raw`^[\s(]*(?:/\*[^]*?\*/\s*|--.*\n\s*)?(${SQL_VERBS})\s+(?![\w.]+$|/(?!\*)|https?:)`,
  "i",
);

/** A quotation, an assigned value, a body, arguments, a second line, or words after a colon. "{id}" is part of a route. */
const CONTENT = /["“`\r\n]|(?<![\p{L}\d])['‘]|(?<==).|\{(?![\w*]+\})|(?<=\w\()(?!\))|(?<=: )\S+ /u;
const ADDRESS = /[^\s/:@]+(@|%40)[^\s/@]+\.\p{L}{2,}|\b\d{1,3}(\.\d{1,3}){3}\b|\beyJ[\w.-]+/gu;
const DATE = /\b20\d\d-?[01]\d-?[0-3]\d\b/;

/** Versions, such as those of "s3", "utf8" and "gpt-4o-2024-08-06", are not ids. */
function isId(word: string): boolean {
  const undated = word.replace(DATE, "");
  if (/\d{5}|(\d\D*){7}/.test(undated)) return true;
  return undated
    .split(/[-_]/)
    .some((run) => (run.length >= 8 && /\d\D+\d/.test(run)) || (run.length >= 20 && /\d/.test(run)));
}

function cutAt(text: string, pattern: RegExp): string {
  const place = text.search(pattern);
  return place < 0 ? text : `${text.slice(0, place)}…`;
}

/** For a name from a small set, such as a service's or a model's, which may hold digits but no URL's secrets. */
export function redactLabel(label: string): string {
  // Credentials go first, because a password may hold the characters that begin a query string.
  const kept = label
    .slice(0, LONGEST_READ)
    .replace(/\/\/[^/\s]*@/g, "//")
    .replace(/\?\S[^]*$/, "?…")
    // Without a path before it, "#" names a method.
    .replace(/(\/[^\s#]*)#\S[^]*$/, "$1#…");
  return kept.length > LONGEST_NAME ? `${kept.slice(0, LONGEST_NAME).toWellFormed()}…` : kept;
}

/** Keeps what names an operation, and puts "…" for what looks like its data. */
export function redactName(name: string): string {
  const [, verb] = STATEMENT.exec(name.slice(0, LONGEST_READ)) ?? [];
  if (verb) return `${verb} …`;
  const kept = cutAt(redactLabel(name), CONTENT)
    .replace(ADDRESS, "…")
    .replace(/[\w-]+/g, (word) => (isId(word) ? "…" : word))
    .replace(/\/\d+(?![\w.-])/g, "/…");
  const words = kept.trim().split(/\s+/);
  return words.length > MOST_WORDS ? `${words[0]} …` : kept;
}
