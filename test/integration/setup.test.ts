import { expect, test } from "vitest";
import { listMemberships } from "@/lib/access/list-memberships";
import { accessAsOperator } from "@/lib/access/project-access";
import { signIn } from "@/lib/access/sessions";
import { completeSetup, issueSetupLink } from "@/lib/access/setup";
import { startApi } from "../support/server";

const { context, setupLink, sql } = await startApi({ ATTESTARY_SIGN_INS_PER_MINUTE: "3" });
const person = { name: "Admin", password: "correct horse", projectName: "Café Röst" };
const tokenOf = (link: string) => new URL(link).searchParams.get("token");

test("of several links used at once, one makes the owner, who is admin of every project that commands make", async () => {
  await accessAsOperator(context, "before");
  await expect(
    completeSetup(context, { ...person, email: "x@example.com", token: "guess" }),
  ).rejects.toMatchObject({ code: "NOT_FOUND" });

  const tokens = [setupLink, setupLink, await issueSetupLink(context)].map(tokenOf);
  const outcomes = await Promise.allSettled(
    tokens.map((token, n) => completeSetup(context, { ...person, email: `${n}@example.com`, token })),
  );
  expect(outcomes.filter(({ status }) => status === "fulfilled")).toMatchObject([
    { value: { slug: "cafe-rost" } },
  ]);
  expect(await issueSetupLink(context)).toBeUndefined();

  await accessAsOperator(context, "after");
  const [user, ...others] = await sql`select * from users`;
  expect(others).toEqual([]);
  expect((await listMemberships({ ...context, user })).map(({ slug, role }) => `${slug} ${role}`)).toEqual([
    "before admin",
    "cafe-rost admin",
    "after admin",
  ]);
  expect(
    await signIn(context, "home", { email: user.email.toUpperCase(), password: person.password }),
  ).toEqual([expect.stringMatching(/HttpOnly; SameSite=Lax/)]);
});

test("failed sign-ins are limited for each address", async () => {
  const attempt = (address: string) =>
    signIn(context, address, { email: "nobody@example.com", password: "wrong" }).catch(({ code }) => code);
  const codes = [];
  for (const address of ["a", "a", "a", "a", "b"]) codes.push(await attempt(address));
  expect(codes).toEqual(["UNAUTHORIZED", "UNAUTHORIZED", "UNAUTHORIZED", "RATE_LIMITED", "UNAUTHORIZED"]);
});
