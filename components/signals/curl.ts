/** In single quotes, inside which a shell changes nothing. */
const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export function curlCommand(url: string, body: object): string {
  return [
    `curl --fail-with-body ${quoted(url)}`,
    '-H "Authorization: Bearer $ATTESTARY_API_KEY"',
    "-H 'Content-Type: application/json'",
    `--data-raw ${quoted(JSON.stringify(body, null, 2))}`,
  ].join(" \\\n  ");
}
