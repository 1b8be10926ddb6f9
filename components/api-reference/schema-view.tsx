import { Fragment, type ReactNode } from "react";
import { anchor, type Schema } from "./document";

const partsOf = ({ anyOf, oneOf, allOf }: Schema): Schema[] | undefined => anyOf ?? oneOf ?? allOf;

/** In one line. A named type links to its definition. */
export function TypeName({ schema }: { schema: Schema }): ReactNode {
  const name = schema.$ref?.split("/").at(-1);
  if (name)
    return (
      <a href={`#${anchor(`type ${name}`)}`} className="text-accent underline underline-offset-2">
        {name}
      </a>
    );
  const parts = partsOf(schema)?.filter((part) => !schema.allOf || part.$ref || part.type);
  if (parts) {
    return parts.map((part, index) => (
      <Fragment key={index}>
        {index > 0 && (schema.allOf ? " and " : " or ")}
        <TypeName schema={part} />
      </Fragment>
    ));
  }
  if (schema.items)
    return (
      <>
        array of <TypeName schema={schema.items} />
      </>
    );
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  return [schema.type ?? "any"].flat().join(" or ") + (schema.format ? ` (${schema.format})` : "");
}

function notesOn({ description, minimum, maximum, default: fallback }: Schema): string {
  return [
    description,
    minimum !== undefined && maximum !== undefined && `From ${minimum} to ${maximum}.`,
    fallback !== undefined && `By default ${JSON.stringify(fallback)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** The members of an object, or of the objects in an array or a union. */
export function Members({ schema }: { schema: Schema }): ReactNode {
  if (schema.items) return <Members schema={schema.items} />;
  const members = Object.entries(schema.properties ?? {});
  if (members.length === 0)
    return partsOf(schema)?.map((part, index) => <Members key={index} schema={part} />);
  return (
    <ul className="mt-2 divide-y rounded-lg border">
      {members.map(([name, member]) => (
        <li key={name} className="px-3 py-2 wrap-anywhere">
          <code className="mr-1.5 text-xs font-semibold">{name}</code>{" "}
          <span className="text-xs text-muted">
            <TypeName schema={member} />
          </span>{" "}
          {schema.required?.includes(name) && <span className="ml-1.5 text-xs text-warn">required</span>}
          {notesOn(member) && <p className="text-muted">{notesOn(member)}</p>}
          <Members schema={member} />
        </li>
      ))}
    </ul>
  );
}
