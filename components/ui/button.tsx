import { clsx } from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Link, type LinkProps } from "./link";

const VARIANTS = {
  primary: "bg-solid text-on-solid shadow-card hover:brightness-110",
  secondary: "border border-line-strong bg-surface shadow-card hover:bg-sunken",
  quiet: "text-muted hover:bg-sunken hover:text-ink",
  danger: "border border-bad/40 bg-bad-soft text-bad hover:border-bad",
};

interface Look {
  variant?: keyof typeof VARIANTS;
  size?: "normal" | "small";
  icon?: LucideIcon;
  className?: string;
  children?: ReactNode;
}

function dress<Rest extends object>({
  variant = "secondary",
  size,
  icon: Icon,
  className,
  children,
  ...rest
}: Look & Rest) {
  const isSmall = size === "small";
  return {
    ...rest,
    className: clsx(
      "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap transition-colors",
      "disabled:opacity-50 aria-busy:opacity-80",
      isSmall ? "h-7 text-xs" : "h-9",
      children === undefined ? "aspect-square" : isSmall ? "px-2.5" : "px-3.5",
      VARIANTS[variant],
      className,
    ),
    children: (
      <>
        {Icon && (
          <Icon
            aria-hidden
            className={clsx(isSmall ? "size-3.5" : "size-4", Icon === LoaderCircle && "animate-spin")}
          />
        )}
        {children}
      </>
    ),
  };
}

/** A busy button is not disabled, because that would take the keyboard's focus from it. */
export function Button({
  isBusy,
  ...props
}: Look & ComponentProps<"button"> & { isBusy?: boolean }): ReactNode {
  return (
    <button type="button" aria-busy={isBusy} {...dress(isBusy ? { ...props, icon: LoaderCircle } : props)} />
  );
}

export function ButtonLink(props: Look & LinkProps): ReactNode {
  return <Link {...dress(props)} />;
}

export function DownloadLink({ filename, ...props }: Look & { href: string; filename: string }): ReactNode {
  return <a download={filename} {...dress(props)} />;
}
