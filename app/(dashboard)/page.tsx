import { redirect } from "next/navigation";
import { currentMemberships } from "@/app/_request/context";
import { load } from "@/app/_request/load";
import { paths } from "@/components/paths";

export default async function HomePage(): Promise<never> {
  const [first] = await load(currentMemberships());
  redirect(first ? paths.project(first.slug) : paths.account);
}
