import type { VNode } from "preact";
import { describeEvent, type FieldWords } from "../../api/history-text.ts";
import type { StoredPop } from "../../api/pops.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { count, dateAndTime } from "../text.ts";
import { Loaded } from "../ui/states.tsx";
import { labelOf, valueInWords } from "./describe.ts";

const WORDS: FieldWords = {
  name: labelOf,
  change: ({ field, from, to }) => `${labelOf(field)}: ${valueInWords(field, from)} → ${valueInWords(field, to)}`,
};

/** What `dialbook history` tells of the POP's number, newest first. */
export function NumberHistory({ name, pop: { index, revision } }: { name: string; pop: StoredPop }): VNode {
  const history = useLoad(() => api("GET /phonebooks/{name}/history", { name, query: { pop: index } }), [revision]);
  return (
    <Loaded from={history}>
      {({ events, omitted, isServed }) => (
        <div class="stack">
          <p>Callers {isServed ? "get" : "do not get"} this number now.</p>
          <ol class="history">
            {events.toReversed().map((event) => {
              const [what, ...details] = describeEvent(event, WORDS);
              return (
                <li>
                  <p class="hint">
                    <time dateTime={event.at}>{dateAndTime(event.at)}</time> · {event.actor}
                  </p>
                  <strong>{what}</strong>
                  {details.map((detail) => (
                    <p>{detail}</p>
                  ))}
                </li>
              );
            })}
          </ol>
          {omitted > 0 && <p class="muted">{count(omitted, "earlier change")} not shown.</p>}
        </div>
      )}
    </Loaded>
  );
}
