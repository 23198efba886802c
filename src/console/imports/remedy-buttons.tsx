import type { VNode } from "preact";
import { remediesOf } from "../../api/remedies.ts";
import type { Problem, Remedy } from "../../formats/problem.ts";
import { Button } from "../ui/button.tsx";

const MOST_SHOWN = 6;

interface RemedyButtonsProps {
  problems: readonly Problem[];
  onChoose(remedy: Remedy): void;
}

export function RemedyButtons({ problems, onChoose }: RemedyButtonsProps): VNode | null {
  const remedies = remediesOf(problems).slice(0, MOST_SHOWN);
  if (remedies.length === 0) return null;
  return (
    <div class="row remedies">
      {remedies.map((remedy) => (
        <Button key={remedy.label} onClick={() => onChoose(remedy)}>
          {remedy.label}
        </Button>
      ))}
    </div>
  );
}
