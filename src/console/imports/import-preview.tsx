import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import type { DraftReport } from "../../api/drafts.ts";
import type { ListOptions } from "../../api/list-options.ts";
import { Refusal } from "../../api/refusal.ts";
import { withRemedy } from "../../api/remedies.ts";
import type { NamedSource } from "../../api/sources.ts";
import type { Remedy } from "../../formats/problem.ts";
import { bookPath } from "../paths.ts";
import { countryOptions } from "../pops/countries.ts";
import { ChangeList, Counts, changeTotal } from "../releases/changes.tsx";
import { usePreview } from "../releases/use-preview.ts";
import { api } from "../state/session.ts";
import { useAction } from "../state/use-action.ts";
import { useLoad } from "../state/use-load.ts";
import { type BookProps, useWorkspace } from "../state/workspace.ts";
import { count, number } from "../text.ts";
import { Button } from "../ui/button.tsx";
import { CheckField, SelectField } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { codeOf, Failure, Message, Notice, problemsOf, Warnings } from "../ui/notice.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";
import { LayoutCard } from "./layout-card.tsx";
import { grouped, groupsOf, MemberQuestion, needsMember } from "./remedies.tsx";
import { RemedyButtons } from "./remedy-buttons.tsx";
import { UnreadList } from "./unread-list.tsx";

export interface UploadProps extends BookProps {
  files: File[];
  encoding: string | undefined;
}

interface PreviewProps extends UploadProps {
  mode: "merge" | "replace";
  source: NamedSource | undefined;
}

type Choices = ListOptions & { force?: boolean; once?: boolean };

export function ImportPreview({ book: { name }, files, encoding, mode, source }: PreviewProps): VNode {
  const { refreshBooks } = useWorkspace();
  const { route } = useLocation();
  const action = useAction();
  // Choices and consent are for these files only.
  const [made, setMade] = useState<{ files: File[]; choices: Choices; remedies: string[] }>();
  const { choices, remedies = [] }: Partial<NonNullable<typeof made>> = made?.files === files ? made : {};
  const choose = (change: Choices, chosen = remedies): void =>
    setMade({ files, choices: { ...choices, ...change }, remedies: chosen });
  const query = { ...choices, mode, encoding, source: source?.name };
  const send = (ifMatch: number, dryRun: boolean): Promise<DraftReport> =>
    api("POST /phonebooks/{name}/import", { name, ifMatch, upload: files, query: { ...query, dryRun } });
  const preview = usePreview(name, (ifMatch) => send(ifMatch, true), [files, JSON.stringify(query)]);
  // Only the server knows whether what the nameless source remembers is for this list.
  const inForce = (preview.error instanceof Refusal ? preview.error.reading : preview.data?.reading) ?? source?.reading;
  const { force: _, once = false, ...chosen } = choices ?? {};
  const reading: ListOptions = { ...inForce, ...chosen, ...(encoding && { encoding }) };
  const takeRemedy = (remedy: Remedy): void => choose(withRemedy(reading, remedy), [...remedies, remedy.label]);
  const layout = useLoad(
    () => api("POST /phonebooks/{name}/import-layout", { name, upload: files, query: reading }),
    [files, JSON.stringify(Object.entries(reading).sort())],
  );
  const forceButton = <Button onClick={() => choose({ force: true })}>Force it, and preview again</Button>;
  async function apply(): Promise<void> {
    const report = await preview.apply((ifMatch) => send(ifMatch, false));
    await refreshBooks();
    toast(`${count(changeTotal(report), "change")} imported into the draft.`);
    route(bookPath(name, "publish"));
  }

  function show(report: DraftReport): VNode {
    const { changes, regions, removed, warnings, needsForce } = report;
    const total = changeTotal(report);
    const changesAnything = total + regions.added.length + regions.removed.length > 0;
    const actions = changesAnything && !needsForce && (
      <>
        <Counts of={report} />
        <Button kind={removed > 0 ? "danger" : "primary"} isBusy={action.isBusy} onClick={() => action.run(apply)}>
          {removed > 0 ? `Import, and remove ${count(removed, "POP")}` : "Import into the draft"}
        </Button>
      </>
    );
    return (
      <div class="stack">
        <Failure error={action.error} />
        <Warnings warnings={warnings}>
          <RemedyButtons problems={warnings} onChoose={takeRemedy} />
        </Warnings>
        <UnreadList unread={report.unread} />
        {needsForce && (
          <Notice tone="bad">
            <p>
              <Message text={needsForce} />
            </p>
            {forceButton}
          </Notice>
        )}
        <Card
          flush
          title="Preview"
          about={total > changes.length && `The first ${number(changes.length)} of ${count(total, "change")}`}
          actions={actions}
        >
          {changesAnything ? (
            <ChangeList changes={changes} regions={regions} />
          ) : (
            <Empty icon="check" title="The draft already matches this file" />
          )}
        </Card>
      </div>
    );
  }

  function showRefusal(error: Error): VNode {
    if (needsMember(error)) return <MemberQuestion error={error} onAnswer={(member) => choose({ member })} />;
    const groups = groupsOf(error);
    // Skipping has its own button, which is there even where it is no remedy.
    const problems = problemsOf(error).map((problem) => ({
      ...problem,
      remedies: problem.remedies?.filter(({ options }) => !options.skipInvalid),
    }));
    return (
      <Failure error={grouped(error)}>
        <p>Nothing was stored. Correct the file and drop it in again.</p>
        <RemedyButtons problems={problems} onChoose={takeRemedy} />
        <div class="row">
          {groups.some(({ isSkippable }) => isSkippable) && (
            <Button onClick={() => choose({ skipInvalid: true })}>Skip the bad rows</Button>
          )}
          {codeOf(error) === "needs-force" && forceButton}
        </div>
      </Failure>
    );
  }

  const lacksCountry = problemsOf(preview.error).some(({ field }) => field === "defaultCountry");
  const refusal = codeOf(preview.error) === "unreachable" ? undefined : preview.error;
  return (
    <>
      {layout.data && <LayoutCard layout={layout.data} reading={reading} onChange={choose} />}
      {(lacksCountry || choices?.defaultCountry) && (
        <Card title="Which country?" about="The list has no Country column.">
          <SelectField<string>
            label="Country of the whole list"
            options={countryOptions("Choose…", "")}
            value={String(choices?.defaultCountry ?? "")}
            onChange={(id) => choose({ defaultCountry: Number(id) || undefined })}
          />
          {lacksCountry && <RemedyButtons problems={problemsOf(preview.error)} onChoose={takeRemedy} />}
        </Card>
      )}
      {(reading.fix || reading.skipInvalid) && (
        <div class="row">
          <CheckField label="Fix what can be fixed" value={Boolean(reading.fix)} onChange={(fix) => choose({ fix })} />
          <CheckField
            label="Skip the bad rows"
            value={Boolean(reading.skipInvalid)}
            onChange={(skipInvalid) => choose({ skipInvalid })}
          />
        </div>
      )}
      {remedies.length > 0 && (
        <Notice tone="info">
          <p>{remedies.join(". ")}.</p>
          <div class="row">
            <CheckField label="Just this once" value={once} onChange={(once) => choose({ once })} />
            <Button onClick={() => setMade(undefined)}>Start over</Button>
          </div>
        </Notice>
      )}
      {refusal ? !lacksCountry && showRefusal(refusal) : <Loaded from={preview}>{show}</Loaded>}
    </>
  );
}
