import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Override, StoredPop } from "../../api/pops.ts";
import { POP_DEFAULTS } from "../../formats/phonebook/pop.ts";
import { HOME, pathTo } from "../paths.ts";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { useLoad } from "../state/use-load.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { Button } from "../ui/button.tsx";
import { Dialog, FormDialog } from "../ui/dialog.tsx";
import { Failure, Notice } from "../ui/notice.tsx";
import { LoadFailure } from "../ui/states.tsx";
import { toastSaved } from "../ui/toasts.tsx";
import { nameOf, numberOf } from "./describe.ts";
import { NumberHistory } from "./number-history.tsx";
import { OverrideList } from "./override-list.tsx";
import { type EditedFields, PopFieldset } from "./pop-fieldset.tsx";

interface EditorProps extends BookProps {
  /** Absent for a new POP. */
  index: number | undefined;
  regions: string[];
  sources: string[];
  onSaved(pop: StoredPop): Promise<void>;
  onDelete(index: number): void;
  onClose(): void;
}

/** The usual reason to open a POP at night, so it needs no scrolling and no Save. */
function ServiceSwitch({ pop, onSwitch }: { pop: StoredPop; onSwitch(inService: boolean): Promise<void> }): VNode {
  const action = useAction();
  const mayBlock = useWorkspace().can("publisher") && pop.notLive !== "blocked";
  return (
    <>
      <div class="row">
        <strong class="grow">{numberOf(pop)}</strong>
        <Button isBusy={action.isBusy} onClick={() => action.run(() => onSwitch(!pop.inService))}>
          {pop.inService ? "Take out of service" : "Put in service"}
        </Button>
        {mayBlock && <Button href={pathTo("", { block: numberOf(pop), country: pop.country })}>Block…</Button>}
      </div>
      <Failure error={action.error} />
    </>
  );
}

/** A number's history is searched for in the whole book's, so it is read only when it is opened. */
function History({ name, pop }: { name: string; pop: StoredPop }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>History of this number</summary>
      {isOpen && <NumberHistory name={name} pop={pop} />}
    </details>
  );
}

function PopForm({
  book: { name },
  pop: read,
  regions,
  sources,
  onSaved,
  onDelete,
  onClose,
}: EditorProps & { pop?: StoredPop }): VNode {
  const mayEdit = useWorkspace().can("editor");
  const [pop, setPop] = useState(read);
  const [changes, setChanges] = useState<Partial<EditedFields>>({});
  const values = { ...POP_DEFAULTS, source: null, ...pop, ...changes };
  // An area code that is sent, even an empty one, keeps a whole number from being split.
  const areaCode = values.areaCode || undefined;
  async function drop({ index, revision }: StoredPop, field: Override["field"]): Promise<void> {
    const body = { fields: [field] };
    const saved = await api("POST /phonebooks/{name}/pops/{index}/drop-overrides", {
      name,
      index,
      ifMatch: revision,
      body,
    });
    setPop(saved);
    setChanges(({ [field]: _, ...others }) => others);
    await onSaved(saved);
  }
  async function save(body = changes): Promise<void> {
    const saved = await (pop
      ? api("PATCH /phonebooks/{name}/pops/{index}", { name, index: pop.index, ifMatch: pop.revision, body })
      : api("POST /phonebooks/{name}/pops", { name, body: { ...values, areaCode } }));
    await onSaved(saved);
    const state = saved.inService || !pop?.inService ? "saved" : "out of service";
    toastSaved(`${nameOf(saved)} is ${state} in the draft.`, saved.warnings);
  }
  const dialog = { shape: "sheet", title: pop ? nameOf(pop) : "New POP", onClose } as const;
  const fields = (
    <>
      {pop && mayEdit && (
        <ServiceSwitch pop={pop} onSwitch={(inService) => save({ ...changes, inService }).then(onClose)} />
      )}
      {pop?.notLive === "blocked" && (
        <Notice tone="warn">
          This number is <a href={HOME}>blocked</a>, so no release has it.
        </Notice>
      )}
      {pop && <OverrideList pop={pop} onDrop={mayEdit ? (field) => drop(pop, field) : undefined} />}
      {pop && <History name={name} pop={pop} />}
      <PopFieldset
        // On a touch screen, focus would raise the keyboard over a POP that is only being looked at.
        focusesName={!pop || !matchMedia("(pointer: coarse)").matches}
        sources={sources}
        values={values}
        regions={regions}
        disabled={!mayEdit}
        onChange={(change) => setChanges({ ...changes, ...change })}
      />
    </>
  );
  if (!mayEdit)
    return (
      <Dialog {...dialog}>
        <div class="form-fields">{fields}</div>
      </Dialog>
    );
  const remove = pop && (
    <Button kind="quiet" icon="trash" onClick={() => onDelete(pop.index)}>
      Delete…
    </Button>
  );
  return (
    <FormDialog {...dialog} verb="Save" extra={remove} onSubmit={() => save()}>
      {fields}
    </FormDialog>
  );
}

/** Reads the POP afresh, so that the edit starts from what the server has and is refused if that moves. */
export function PopEditor(props: EditorProps): VNode | null {
  const { book, index, onClose } = props;
  const pop = useLoad(
    async () => (index ? api("GET /phonebooks/{name}/pops/{index}", { name: book.name, index }) : undefined),
    [],
  );
  if (pop.isLoading) return null;
  if (!pop.error) return <PopForm {...props} pop={pop.data} />;
  return (
    <Dialog title={`POP ${index}`} onClose={onClose}>
      <div class="form-fields">
        <LoadFailure {...pop} />
      </div>
    </Dialog>
  );
}
