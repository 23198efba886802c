import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { shortList, type Warning } from "../../formats/warnings.ts";
import { Icon } from "./icon.tsx";

interface Toast {
  message: string;
  tone: "good" | "warn" | "bad";
}

const SHOWN_FOR = { good: 4000, warn: 10_000, bad: 10_000 };
let show: ((toast: Toast) => void) | undefined;

export function toast(message: string, tone: Toast["tone"] = "good"): void {
  show?.({ message, tone });
}

const WARNINGS_SHOWN = 3;

/** Says that something was saved, with what the server had to remark on it. */
export function toastSaved(message: string, warnings: Warning[]): void {
  const remarks = shortList(warnings, WARNINGS_SHOWN).map((warning) => warning.message);
  toast([message, ...remarks].join(" "), warnings[0] ? "warn" : "good");
}

export function Toasts(): VNode {
  const [current, setCurrent] = useState<Toast>();
  show = setCurrent;
  useEffect(() => {
    const timer = current && setTimeout(() => setCurrent(undefined), SHOWN_FOR[current.tone]);
    return () => clearTimeout(timer);
  }, [current]);
  return (
    <div class="toasts" role="status">
      {current && (
        <p class={`toast ${current.tone}`}>
          <Icon name={current.tone === "good" ? "check" : "alert"} />
          {current.message}
        </p>
      )}
    </div>
  );
}
