/** Without a name, the server's is used. */
export function download(href: string, filename = ""): void {
  Object.assign(document.createElement("a"), { href, download: filename }).click();
}
