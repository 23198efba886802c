import type { VNode } from "preact";
import type { Override, StoredPop } from "../../api/pops.ts";
import { useAction } from "../state/use-action.ts";
import { Button } from "../ui/button.tsx";
import { Failure } from "../ui/notice.tsx";
import { FIELD_LABELS, valueInWords } from "./describe.ts";

interface OverrideListProps {
  pop: StoredPop;
  /** Absent for those who may not edit. */
  onDrop: ((field: Override["field"]) => Promise<void>) | undefined;
}

/** Both values of each field that was edited by hand. */
export function OverrideList({ pop: { source, overrides }, onDrop }: OverrideListProps): VNode | null {
  const action = useAction();
  if (overrides.length === 0) return null;
  return (
    <section class="overrides" aria-label="Overrides">
      {overrides.map(({ field, value, sourceValue }) => (
        <div key={field}>
          <p class="grow">
            <strong>
              {FIELD_LABELS[field]}: {valueInWords(field, value)}
            </strong>
            <br />
            {source === null && field === "inService" && !value
              ? "No carrier's list puts it back."
              : `${source ?? "The feed"} says: ${valueInWords(field, sourceValue)}`}
          </p>
          {onDrop && (
            <Button
              label={`Drop the override of ${FIELD_LABELS[field]}`}
              disabled={action.isBusy}
              onClick={() => action.run(() => onDrop(field))}
            >
              Drop
            </Button>
          )}
        </div>
      ))}
      <Failure error={action.error} />
    </section>
  );
}
