import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Block } from "../../api/blocks.ts";
import { listFirst } from "../../formats/problem.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { useQuery } from "../state/use-query.ts";
import { useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { Card, When } from "../ui/layout.tsx";
import { LoadFailure } from "../ui/states.tsx";
import { toastSaved } from "../ui/toasts.tsx";
import { BlockDialog } from "./block-dialog.tsx";

const placeOf = ({ phonebook }: Block): string => phonebook ?? "every phonebook";

function NumberForm({ onFind }: { onFind(number: string): void }): VNode {
  const [number, setNumber] = useState("");
  function submit(event: Event): void {
    event.preventDefault();
    onFind(number.trim());
  }
  return (
    <form class="number-form" onSubmit={submit}>
      <input
        type="tel"
        required
        aria-label="Number to block"
        placeholder="+1 206 555 0104"
        autocomplete="off"
        maxLength={100}
        value={number}
        onInput={(event) => setNumber(event.currentTarget.value)}
      />
      <Button submits icon="search">
        Find
      </Button>
    </form>
  );
}

function UnblockDialog({ block, onClose }: { block: Block; onClose(): void }): VNode {
  const { refreshBooks } = useWorkspace();
  const { number, phonebook, note } = block;
  async function unblock(): Promise<void> {
    const body = { number, phonebooks: phonebook ? [phonebook] : undefined };
    const { phonebooks, warnings } = await api("POST /blocks/lift", { body });
    await refreshBooks();
    const returns = phonebooks.length > 0 ? ` It returns with the next publish of ${listFirst(phonebooks)}.` : "";
    toastSaved(`${number} is unblocked in ${placeOf(block)}.${returns}`, warnings);
  }
  return (
    <FormDialog title={`Unblock ${number} in ${placeOf(block)}?`} verb="Unblock" onSubmit={unblock} onClose={onClose}>
      <p>A phonebook whose draft has the number gives it to callers again with its next publish or rebuild.</p>
      {note && <p class="muted">It was blocked with this note: {note}</p>}
    </FormDialog>
  );
}

/** The night call: a number, where it is served, and its block. The number is in the address, so a POP can link here. */
export function BlocksCard(): VNode | null {
  const { books, can, canEverywhere } = useWorkspace();
  const [{ block: number, country }, change] = useQuery();
  const [lifting, setLifting] = useState<Block>();
  const blocks = useLoad(() => api("GET /blocks", {}), [books]);
  const items = blocks.data?.items ?? [];
  if (!can("publisher") && items.length === 0) return null;
  const mayLift = ({ phonebook }: Block): boolean => (phonebook ? can : canEverywhere)("publisher");
  const form = can("publisher") && <NumberForm onFind={(block) => change({ block })} />;
  return (
    <Card flush title="Blocked numbers" about="No caller gets a blocked number, whoever lists it." actions={form}>
      {blocks.error && <LoadFailure {...blocks} />}
      {items.length > 0 && (
        <ul class="entries">
          {items.map((block) => (
            <li key={`${block.number} ${block.phonebook}`}>
              <div class="grow">
                <strong>{block.number}</strong> {block.note}
                <p class="hint">
                  In {placeOf(block)} · <When time={block.blockedAt} /> by {block.blockedBy}
                </p>
              </div>
              {mayLift(block) && (
                <Button label={`Unblock ${block.number} in ${placeOf(block)}`} onClick={() => setLifting(block)}>
                  Unblock…
                </Button>
              )}
            </li>
          ))}
        </ul>
      )}
      {number && can("publisher") && (
        <BlockDialog
          key={number}
          number={number}
          country={Number(country) || undefined}
          onClose={() => change({ block: "", country: "" })}
        />
      )}
      {lifting && <UnblockDialog block={lifting} onClose={() => setLifting(undefined)} />}
    </Card>
  );
}
