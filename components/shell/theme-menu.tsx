"use client";

import { Monitor, Moon, Sun, Contrast } from "lucide-react";
import { useTheme } from "next-themes";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";

const THEMES = [
  { name: "light", title: "Light", icon: Sun },
  { name: "dark", title: "Dark", icon: Moon },
  { name: "system", title: "System", icon: Monitor },
];

export function ThemeMenu(): ReactNode {
  const { theme, setTheme } = useTheme();
  return (
    <Menu trigger={<Button variant="quiet" icon={Contrast} aria-label="Theme" />}>
      {THEMES.map(({ name, title, icon }) => (
        <MenuItem key={name} icon={icon} isChosen={theme === name} onSelect={() => setTheme(name)}>
          {title}
        </MenuItem>
      ))}
    </Menu>
  );
}
