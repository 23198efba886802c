import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Refusal } from "../../api/refusal.ts";
import { describeLines, type ProblemGroup, problemsOfGroup } from "../../formats/problem.ts";
import { count } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { Failure, problemsOf } from "../ui/notice.tsx";

const FEW_PROBLEMS = 3;

export const groupsOf = (error: Error | undefined): ProblemGroup[] => (error instanceof Refusal && error.groups) || [];

/** The refusal with one entry for each frequent kind of problem. */
export function grouped(error: Error): Error {
  if (!(error instanceof Refusal) || !error.groups) return error;
  const problems = error.groups.flatMap((group) => {
    const { file, field, lines, message } = group;
    if (group.count <= FEW_PROBLEMS) return problemsOfGroup(group);
    return {
      file,
      field,
      message: `${count(group.count, "row")} (lines ${describeLines(lines)}), such as: ${message}`,
    };
  });
  return new Refusal(error.status, error.code, error.message, problems);
}

export const needsMember = (error: Error | undefined): boolean =>
  problemsOf(error).some(({ field }) => field === "member");

/** Asks which phonebook of a profile is meant. The refusal names them. */
export function MemberQuestion({ error, onAnswer }: { error: Error | undefined; onAnswer(name: string): void }): VNode {
  const [name, setName] = useState("");
  return (
    <Failure error={error}>
      <TextField label="Phonebook to use" value={name} onChange={setName} />
      <Button onClick={() => onAnswer(name.trim())}>Use it, and preview again</Button>
    </Failure>
  );
}
