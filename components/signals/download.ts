/** Without a name, the server's is used. */
export function download(href: string, filename = ""): void {
  Object.assign(document.createElement("a"), { href, download: filename }).click();
}

export function downloadBlob(blob: Blob, filename: string): void {
  const url = URL.createObjectURL(blob);
  download(url, filename);
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
