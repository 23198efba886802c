import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { useAction } from "../state/use-action.ts";
import { Button } from "./button.tsx";
import { Form } from "./form.tsx";

interface DialogProps {
  title: string;
  /** A sheet stands at the side, at full height. */
  shape?: "sheet" | "wide";
  onClose(): void;
  children?: ComponentChildren;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, shape, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    // Once the dialog has gone: until then the rest of the page is inert.
    return () => queueMicrotask(() => opener?.focus({ preventScroll: true }));
  }, []);
  return (
    <dialog ref={dialog} class={shape} aria-labelledby={id} onClose={onClose}>
      <header>
        <h2 id={id}>{title}</h2>
        <Button kind="quiet" icon="close" label="Close" onClick={onClose} />
      </header>
      {children}
    </dialog>
  );
}

interface FormDialogProps extends DialogProps {
  /** The text of the button that does it. */
  verb: string;
  isDestructive?: boolean;
  disabled?: boolean;
  /** Buttons for the far end of the footer. */
  extra?: ComponentChildren;
  /** For a dialog that goes on to show its outcome. */
  staysOpen?: boolean;
  /** The dialog closes when this succeeds, and shows why if it does not. */
  onSubmit(): Promise<unknown>;
}

export function FormDialog({
  verb,
  isDestructive,
  disabled,
  extra,
  staysOpen,
  onSubmit,
  children,
  ...dialog
}: FormDialogProps): VNode {
  const action = useAction();
  const footer = (
    <>
      <span class="grow">{extra}</span>
      <Button onClick={dialog.onClose}>Cancel</Button>
      <Button submits kind={isDestructive ? "danger" : "primary"} isBusy={action.isBusy} disabled={disabled}>
        {verb}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog}>
      <Form action={action} footer={footer} onSubmit={() => onSubmit().then(staysOpen ? undefined : dialog.onClose)}>
        {children}
      </Form>
    </Dialog>
  );
}
