import type { ReactNode } from "react";

/** An address from submitted data. Anything but a web address stays text. */
export function OutsideLink({ url }: { url: string }): ReactNode {
  return /^https?:\/\//i.test(url) ? (
    <a href={url} target="_blank" rel="noreferrer" className="text-link">
      {url}
    </a>
  ) : (
    url
  );
}
