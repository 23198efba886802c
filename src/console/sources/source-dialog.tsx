import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { NamedSource } from "../../api/sources.ts";
import { countryOptions } from "../pops/countries.ts";
import { ENCODING_OPTIONS } from "../settings/encodings.ts";
import { api } from "../state/session.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { FormDialog } from "../ui/dialog.tsx";
import { CheckField, SelectField, TextField } from "../ui/fields.tsx";
import { toast } from "../ui/toasts.tsx";

const ENCODINGS = ["utf-8", ...ENCODING_OPTIONS.map(([name]) => name).filter((name) => name !== "ascii")];

type Typed = Record<"name" | "feedUrl" | "headers" | "defaultCountry" | "column" | "sheet" | "encoding", string> &
  Record<"fix" | "skipInvalid" | "forgetsRest" | "forgetsHeaders", boolean>;

const linesOf = (text: string): string[] => text.split("\n").flatMap((line) => line.trim() || []);

function typedOf(source: NamedSource | undefined): Typed {
  const {
    defaultCountry,
    column = [],
    sheet = "",
    encoding = "",
    fix = false,
    skipInvalid = false,
  } = source?.reading ?? {};
  const texts = { defaultCountry: String(defaultCountry ?? ""), column: column.join("\n"), sheet, encoding };
  return {
    name: source?.name ?? "",
    feedUrl: source?.feedUrl ?? "",
    ...texts,
    fix,
    skipInvalid,
    headers: "",
    forgetsRest: false,
    forgetsHeaders: false,
  };
}

interface SourceDialogProps extends BookProps {
  /** Absent for a new one. */
  source: NamedSource | undefined;
  onClose(): void;
}

export function SourceDialog({ book: { name }, source, onClose }: SourceDialogProps): VNode {
  const { can, refreshBooks } = useWorkspace();
  const [typed, setTyped] = useState(typedOf(source));
  // What remedies have added, which has no field here.
  const rest = Object.entries(source?.reading ?? {}).filter(([option]) => !(option in typed));
  function bind<Name extends keyof Typed>(
    field: Name,
  ): { name: string; value: Typed[Name]; onChange(value: Typed[Name]): void } {
    return { name: field, value: typed[field], onChange: (value) => setTyped({ ...typed, [field]: value }) };
  }
  async function save(): Promise<void> {
    const [column, headers] = [linesOf(typed.column), linesOf(typed.headers)];
    const reading = {
      ...(typed.forgetsRest && Object.fromEntries(rest.map(([option]) => [option, null]))),
      defaultCountry: Number(typed.defaultCountry) || null,
      column: column.length > 0 ? column : null,
      sheet: typed.sheet || null,
      encoding: typed.encoding.trim() || null,
      fix: typed.fix || null,
      skipInvalid: typed.skipInvalid || null,
    };
    const body = {
      feedUrl: typed.feedUrl.trim() || null,
      reading,
      ...((headers.length > 0 || typed.forgetsHeaders) && { headers }),
    };
    const saved = await (source
      ? api("PATCH /phonebooks/{name}/sources/{source}", { name, source: source.name, body })
      : api("POST /phonebooks/{name}/sources", { name, body: { name: typed.name.trim(), ...body } }));
    await refreshBooks();
    toast(`${saved.name} is saved.${saved.feedUrl ? " The next rebuild fetches its feed." : ""}`);
  }
  return (
    <FormDialog shape="sheet" title={source?.name ?? "New source"} verb="Save" onSubmit={save} onClose={onClose}>
      {!source && <TextField {...bind("name")} label="Name" required autofocus maxLength={32} placeholder="west" />}
      <TextField
        {...bind("feedUrl")}
        label="Feed"
        disabled={!can("admin")}
        placeholder="https://example.com/pops.csv"
        hint={can("admin") ? "Optional. A list that each rebuild fetches." : "Only an admin can give a source a feed."}
      />
      {can("admin") && typed.feedUrl && (
        <TextField
          {...bind("headers")}
          label="Headers"
          rows={2}
          placeholder="X-Api-Key: …"
          hint="Optional, one a line. They replace the earlier ones, and their values are never shown again."
        />
      )}
      {can("admin") && source && source.headers.length > 0 && (
        <CheckField {...bind("forgetsHeaders")} label={`Stop sending ${source.headers.join(", ")}`} />
      )}
      <hr />
      <SelectField<string>
        {...bind("defaultCountry")}
        label="Country"
        options={countryOptions("As the list says", typed.defaultCountry)}
        hint="For a list that has no Country column."
      />
      <TextField
        {...bind("column")}
        label="Columns"
        rows={3}
        placeholder={"name=Site\naccessNumber=NXX+Line"}
        hint="One a line, for those that are not recognised. An import for this source fills them in."
      />
      <div class="field-row">
        <TextField {...bind("sheet")} label="Sheet" suggestions={["all"]} placeholder="Choose by itself" />
        <TextField {...bind("encoding")} label="Encoding" suggestions={ENCODINGS} placeholder="Detect it" />
      </div>
      <CheckField {...bind("fix")} label="Fix what has one sensible repair" />
      <CheckField {...bind("skipInvalid")} label="Skip invalid rows" hint="A skipped row never removes its POP." />
      {rest.length > 0 && (
        <CheckField
          {...bind("forgetsRest")}
          label="Forget the remedies"
          hint={rest.map(([option, value]) => `${option}: ${value}`).join("; ")}
        />
      )}
    </FormDialog>
  );
}
