import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { Link } from "@/components/ui/link";

export function Logo(): ReactNode {
  return (
    <Link href={paths.home} className="flex items-center gap-2 text-base font-semibold tracking-tight">
      <svg aria-hidden viewBox="0 0 32 32" className="size-6.5">
        <rect width="32" height="32" rx="8" className="fill-solid" />
        <path
          d="M8 24 15 8l3 7M14 20.5l3.5 3.5 7-9"
          fill="none"
          className="stroke-on-solid"
          strokeWidth="2.75"
          strokeLinecap="round"
          strokeLinejoin="round"
        />
      </svg>
      Attestary
    </Link>
  );
}
