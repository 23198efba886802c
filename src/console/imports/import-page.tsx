import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useSources } from "../sources/use-sources.ts";
import { useQuery } from "../state/use-query.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { DropZone } from "../ui/drop-zone.tsx";
import { Choices, SelectField } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { Notice } from "../ui/notice.tsx";
import { AdoptionPreview } from "./adoption-preview.tsx";
import { EncodingField } from "./encoding-field.tsx";
import { ImportPreview } from "./import-preview.tsx";

export const LIST_KINDS = "A spreadsheet, CSV, JSON, a .pbk with its .pbr, a cabinet or a profile's .exe";

const MODES = [
  ["merge", "Merge", "Add and update. POPs that the file lacks stay."],
  ["replace", "Replace", "The file is the whole list. Other POPs go."],
  ["adopt", "Adopt an old server", "Publish its cabinet and continue its versions."],
] as const;

let handedOver: File[] = [];

/** Passes on files that were dropped on another page. */
export function handOver(files: File[]): void {
  handedOver = files;
}

export function ImportPage({ book }: BookProps): VNode {
  const { can } = useWorkspace();
  const [query, change] = useQuery();
  const [files, setFiles] = useState(handedOver);
  const [encoding, setEncoding] = useState("");
  const loaded = useSources(book);
  const sources = loaded.data ?? [];
  // A replacement must not be previewed as if the list were nobody's.
  const isSourceAwaited = Boolean(query.source) && !loaded.data;
  const source = sources.find(({ name }) => name === query.source);
  useEffect(() => handOver([]), []);
  if (!can("editor")) return <Notice tone="info">Importing needs the editor role.</Notice>;
  const modes = MODES.filter(([mode]) => mode !== "adopt" || can("publisher"));
  const mode = modes.find(([name]) => name === query.mode)?.[0] ?? "merge";
  const upload = { book, files, encoding: encoding || undefined };
  return (
    <>
      <Card title="Import" about="Nothing is stored until you have seen what would change.">
        <Choices label="How to apply the file" options={modes} value={mode} onChange={(mode) => change({ mode })} />
        {mode !== "adopt" && sources.length > 0 && (
          <SelectField<string>
            label="Source"
            hint="Whose list it is. Replacing spares the POPs of other sources."
            options={[["", "None"], ...sources.map(({ name }) => [name, name] as const)]}
            value={source?.name ?? ""}
            onChange={(source) => change({ source })}
          />
        )}
        <DropZone
          title="Drop your list here"
          about={mode === "adopt" ? "The old server's full cabinet, or its .pbk with the .pbr" : LIST_KINDS}
          files={files}
          onFiles={setFiles}
        />
        {files.length > 0 && <EncodingField value={encoding} onChange={setEncoding} />}
      </Card>
      {files.length > 0 &&
        !isSourceAwaited &&
        (mode === "adopt" ? (
          <AdoptionPreview {...upload} />
        ) : (
          <ImportPreview {...upload} mode={mode} source={source} />
        ))}
    </>
  );
}
