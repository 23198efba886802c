import type { ComponentChildren, VNode } from "preact";
import { Refusal } from "../../api/refusal.ts";
import type { Problem } from "../../formats/problem.ts";
import { count, inWords } from "../text.ts";
import { Icon } from "./icon.tsx";

const ICONS = { info: "info", good: "check", warn: "alert", bad: "alert" } as const;

export function Notice({ tone, children }: { tone: keyof typeof ICONS; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <Icon name={ICONS[tone]} />
      <div>{children}</div>
    </div>
  );
}

/** The server marks commands and names with backticks. */
export function Message({ text }: { text: string }): VNode {
  return <>{text.split(/`([^`]+)`/).map((part, position) => (position % 2 ? <code>{part}</code> : part))}</>;
}

export function ProblemList({ problems }: { problems: Problem[] }): VNode {
  const namesFiles = new Set(problems.map(({ file }) => file).filter(Boolean)).size > 1;
  return (
    <ul class="problems" tabIndex={problems.length > 3 ? 0 : undefined}>
      {problems.map(({ level, file, line, field, message }) => {
        const place = [
          level === "risk" && "Risk",
          namesFiles && file,
          line && `Line ${line}`,
          field && inWords(field),
        ].filter(Boolean);
        return (
          <li>
            {place.length > 0 && <b>{place.join(" · ")}</b>} <Message text={message} />
          </li>
        );
      })}
    </ul>
  );
}

export function Warnings({ warnings, children }: { warnings: Problem[]; children?: ComponentChildren }): VNode | null {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warn">
      <strong>{count(warnings.length, "warning")}</strong>
      <ProblemList problems={warnings} />
      {children}
    </Notice>
  );
}

export const problemsOf = (error: Error | undefined): Problem[] => (error instanceof Refusal ? error.problems : []);
export const codeOf = (error: Error | undefined): string | undefined =>
  error instanceof Refusal ? error.code : undefined;

export function Failure({ error, children }: { error: Error | undefined; children?: ComponentChildren }): VNode | null {
  if (!error) return null;
  const problems = problemsOf(error).filter(({ message, line }) => line || message !== error.message);
  return (
    <Notice tone="bad">
      <strong>
        <Message text={error.message} />
      </strong>
      {problems.length > 0 && <ProblemList problems={problems} />}
      {children}
    </Notice>
  );
}
