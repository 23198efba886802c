import type { VNode } from "preact";
import type { ListLayout } from "../../api/drafts.ts";
import type { ListOptions } from "../../api/list-options.ts";
import { POP_DEFAULTS } from "../../formats/phonebook/pop.ts";
import { inWords } from "../text.ts";
import { Select, SelectField } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";

type Column = ListLayout["columns"][number];

const LABELS: Record<string, string> = {
  "": "Not read",
  name: "POP name",
  isdn: "ISDN",
  dialupEntry: "Dial-up entry",
  contactId: "Contact ID",
  exchange: "Exchange (NXX)",
  accessType: "Type (modem, ISDN)",
  modemStandard: "Modem standard (V.90)",
  regionNumber: "Region ID",
  stamp: "Export's stamp",
};
const FIELDS = ["", "index", ...Object.keys(POP_DEFAULTS), "accessType", "exchange", "flags", "regionNumber"];

/** A title lasts when the carrier moves its columns about, so a letter is the last resort. */
function nameOf({ title, letter }: Column, all: Column[]): string {
  const isUnique = all.filter((other) => other.title.toLowerCase() === title.toLowerCase()).length === 1;
  return title && isUnique ? title : letter;
}

/** The option `column` with this column read as `field`, and no longer as what it was. */
function withChoice(choices: string[], column: Column, field: string, all: Column[]): string[] {
  const name = nameOf(column, all);
  const isOutdated = (choice: string): boolean =>
    choice.endsWith(`=${name}`) || [field, column.field].some((one) => choice.startsWith(`${one}=`));
  const wasAlone = column.field !== "stamp" && all.filter((other) => other.field === column.field).length === 1;
  const isDropped = column.field && column.field !== "stamp" && (wasAlone || !field);
  return [
    ...choices.filter((choice) => !isOutdated(choice)),
    ...(isDropped ? [`${column.field}=`] : []),
    ...(field ? [`${field}=${name}`] : []),
  ];
}

interface LayoutProps {
  layout: ListLayout;
  reading: ListOptions;
  onChange(change: ListOptions): void;
}

/** The file's first rows under a picker for each column, and a picker for the sheet. */
export function LayoutCard({ layout, reading, onChange }: LayoutProps): VNode | null {
  const { sheets, sheet = "", columns, rows } = layout;
  if (columns.length === 0 && sheets.length < 2) return null;
  const sheetOptions = [...sheets.map((name) => [name, name] as const), ["all", "Every visible sheet"] as const];
  return (
    <Card title="Columns" about="The file's first rows. Say what a column holds if it is read wrong, or not at all.">
      {sheets.length > 1 && (
        <SelectField<string>
          label="Sheet"
          options={sheetOptions}
          value={reading.sheet === "all" ? "all" : sheet}
          onChange={(name) => onChange({ sheet: name, column: undefined })}
        />
      )}
      <div class="sample-rows">
        <table>
          <thead>
            <tr>
              {columns.map((column) => {
                const title = column.title || `Column ${column.letter}`;
                const fields = [...new Set([...FIELDS, column.field ?? ""])];
                return (
                  <th key={column.letter}>
                    {title}
                    <Select<string>
                      label={`Read ${title} as`}
                      options={fields.map((field) => [field, LABELS[field] ?? inWords(field)])}
                      value={column.field ?? ""}
                      onChange={(field) =>
                        onChange({ column: withChoice(reading.column ?? [], column, field, columns) })
                      }
                    />
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ line, cells }) => (
              <tr key={line}>
                {cells.map((cell, at) => (
                  <td class={columns[at]?.field ? undefined : "unread"}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
