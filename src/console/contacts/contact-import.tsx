import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ContactImportReport } from "../../api/contacts.ts";
import { EncodingField } from "../imports/encoding-field.tsx";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { count, number } from "../text.ts";
import { FormDialog } from "../ui/dialog.tsx";
import { DropZone } from "../ui/drop-zone.tsx";
import { Figure } from "../ui/layout.tsx";
import { Failure, Warnings } from "../ui/notice.tsx";
import { Skeleton } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";

export function ContactImport({ onImported, onClose }: { onImported(): void; onClose(): void }): VNode {
  const [files, setFiles] = useState<File[]>();
  const [encoding, setEncoding] = useState("");
  const send = (dryRun: boolean): Promise<ContactImportReport> =>
    api("POST /contacts/import", { upload: files, query: { dryRun, encoding: encoding || undefined } });
  const preview = useLoad(async () => files && send(true), [files, encoding]);
  const report = preview.isLoading ? undefined : preview.data;
  async function apply(): Promise<void> {
    const { created, updated } = await send(false);
    toast(`${count(created + updated, "contact")} imported.`);
    onImported();
  }
  return (
    <FormDialog
      shape="wide"
      title="Import contacts"
      verb="Import"
      disabled={!report || report.created + report.updated === 0}
      onSubmit={apply}
      onClose={onClose}
    >
      <DropZone
        title="Drop .vcf files, a zip of them, or Outlook's or Google's CSV"
        about="Cards that are here already are updated, not doubled"
        files={files}
        onFiles={setFiles}
      />
      {files && <EncodingField value={encoding} onChange={setEncoding} />}
      {files && preview.isLoading && <Skeleton />}
      <Failure error={preview.error} />
      {report && (
        <>
          <dl class="card figures">
            <Figure label="New">{number(report.created)}</Figure>
            <Figure label="Updated">{number(report.updated)}</Figure>
            <Figure label="Unchanged">{number(report.skipped)}</Figure>
          </dl>
          <Warnings warnings={report.warnings} />
        </>
      )}
    </FormDialog>
  );
}
