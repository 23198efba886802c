import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { blockEverywhere } from "../../api/block-everywhere.ts";
import type { BlockedBook, BlockInput, BlockResult } from "../../api/blocks.ts";
import { listFirst } from "../../formats/problem.ts";
import { nameOf } from "../pops/describe.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { Dialog, FormDialog } from "../ui/dialog.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Notice, Warnings } from "../ui/notice.tsx";
import { Loaded } from "../ui/states.tsx";
import { scopeInWords, useWidestScope } from "./scope.ts";

interface BlockDialogProps extends Pick<BlockInput, "number" | "country"> {
  onClose(): void;
}

function BookList({ result: { phonebooks, dryRun } }: { result: BlockResult }): VNode {
  const stateOf = ({ version }: BlockedBook): string =>
    dryRun ? "serves it as" : version === null ? "still serves it as" : `is now at version ${version}, without`;
  return (
    <ul class="stack" aria-label="Phonebooks with this number">
      {phonebooks.map((book) => (
        <li key={book.name}>
          <strong>{book.name}</strong> {stateOf(book)} {listFirst(book.pops.map(nameOf), book.popCount)}.
        </li>
      ))}
    </ul>
  );
}

function Outcome({ result, onClose }: { result: BlockResult; onClose(): void }): VNode {
  return (
    <Dialog title={`${result.number} is blocked`} onClose={onClose}>
      <div class="form-fields">
        <Warnings warnings={result.warnings} />
        <BookList result={result} />
        <Notice tone="info">No list, edit or rollback brings it back until someone unblocks it.</Notice>
        <Button kind="primary" onClick={onClose}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}

/** Shows where a number is served, and then blocks it. */
export function BlockDialog({ number, country, onClose }: BlockDialogProps): VNode {
  const { books, refreshBooks } = useWorkspace();
  const widest = useWidestScope();
  const [only, setOnly] = useState("");
  const [note, setNote] = useState("");
  const [result, setResult] = useState<BlockResult>();
  const phonebooks = only ? [only] : widest;
  const preview = useLoad(() => blockEverywhere(api, { number, country, phonebooks, dryRun: true }), [only]);
  const shown = preview.isLoading ? undefined : preview.data;
  async function block(): Promise<void> {
    // The number as the preview read it, so that just what was shown is blocked.
    setResult(await blockEverywhere(api, { number: shown?.number ?? number, phonebooks, note }));
    await refreshBooks();
  }
  if (result) return <Outcome result={result} onClose={onClose} />;
  return (
    <FormDialog
      isDestructive
      staysOpen
      title={`Block ${shown?.number ?? number}?`}
      verb="Block"
      disabled={!shown}
      onSubmit={block}
      onClose={onClose}
    >
      <Loaded from={preview}>
        {(found) => (
          <div class="stack">
            <Warnings warnings={found.warnings} />
            <BookList result={found} />
          </div>
        )}
      </Loaded>
      <p class="muted">Each phonebook that serves it is published at once without it, and without anybody's edits.</p>
      <SelectField<string>
        label="Block it in"
        options={[["", scopeInWords(widest)], ...books.map(({ name }) => [name, `Only ${name}`] as const)]}
        value={only}
        onChange={setOnly}
      />
      <TextField
        label="Note"
        name="note"
        maxLength={2000}
        placeholder="What is wrong with it"
        value={note}
        onChange={setNote}
      />
    </FormDialog>
  );
}
