// biome-ignore-all lint/a11y: A table is the right base for a grid, and the grid takes the keys for its rows.
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { StoredPop } from "../../api/pops.ts";
import { Icon } from "../ui/icon.tsx";
import { POP_COLUMNS } from "./columns.tsx";
import { absenceOf, nameOf } from "./describe.ts";
import { ROW_HEIGHT, useRowWindow } from "./use-row-window.ts";

export interface Selection {
  indexes: ReadonlySet<number>;
  set(pops: StoredPop[], isSelected: boolean): void;
  all(): void;
  clear(): void;
}

interface PopGridProps {
  /** The first of `total` rows. */
  rows: StoredPop[];
  total: number;
  order: string;
  /** The grid goes back to its top when this changes. */
  view: string;
  /** Absent for those who may not edit. */
  selection: Selection | undefined;
  onOrder(order: string): void;
  onNeed(rows: number): void;
  onOpen(pop: StoredPop): void;
  onDelete(): void;
}

function Heading({ order, onOrder, selection, total }: PopGridProps): VNode {
  const selected = selection?.indexes.size ?? 0;
  const current = order || "index";
  return (
    <tr aria-rowindex={1}>
      {selection && (
        <th class="pick">
          <label>
            <input
              type="checkbox"
              aria-label="Select all"
              checked={selected >= total}
              indeterminate={selected > 0 && selected < total}
              onChange={selected > 0 ? selection.clear : selection.all}
            />
          </label>
        </th>
      )}
      {POP_COLUMNS.map(({ key, title, sortBy }) => (
        <th class={key} aria-sort={current === key ? "ascending" : current === `-${key}` ? "descending" : undefined}>
          {sortBy ? (
            <button type="button" onClick={() => onOrder(current === key ? `-${key}` : key === "index" ? "" : key)}>
              {title} <Icon name="down" />
            </button>
          ) : (
            title
          )}
        </th>
      ))}
    </tr>
  );
}

/** Renders only the rows in view, so that its cost does not depend on their number. */
export function PopGrid(props: PopGridProps): VNode {
  const { rows, total, view, selection, onNeed, onOpen, onDelete } = props;
  const { scroller, start, end, rowsInView, measure, reveal } = useRowWindow(total);
  const [chosenRow, setActive] = useState(0);
  const active = Math.min(chosenRow, total - 1);
  useEffect(() => onNeed(end), [end]);
  useLayoutEffect(() => moveTo(0), [view]);

  function moveTo(row: number): void {
    setActive(row);
    reveal(row);
  }
  /** With Shift, the rows from the active one to this one are all selected. */
  function pick(row: number, { shiftKey }: { shiftKey: boolean }): void {
    const from = shiftKey ? active : row;
    const isSelected = shiftKey || !selection?.indexes.has(rows[row]?.index ?? 0);
    selection?.set(rows.slice(Math.min(from, row), Math.max(from, row) + 1), isSelected);
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || event.altKey) return;
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: rowsInView,
      PageUp: -rowsInView,
      End: total,
      Home: -total,
    };
    const step = steps[event.key];
    const pop = rows[active];
    if (step) {
      // Only rows that have been fetched can be selected.
      const row = Math.max(0, Math.min((event.shiftKey ? rows.length : total) - 1, active + step));
      if (event.shiftKey) pick(row, event);
      moveTo(row);
    } else if (event.key === "Enter" && pop) onOpen(pop);
    else if (event.key === " ") pick(active, event);
    else if (event.key === "a" && (event.ctrlKey || event.metaKey)) selection?.all();
    else if (event.key === "Escape") selection?.clear();
    else if (event.key === "Delete") onDelete();
    else return;
    event.preventDefault();
  }
  function onClick(event: MouseEvent, row: number, pop: StoredPop): void {
    if (event.shiftKey || (event.target as Element).closest(".pick")) pick(row, event);
    else onOpen(pop);
    setActive(row);
    scroller.current?.querySelector("table")?.focus({ preventScroll: true });
  }
  function renderRow(row: number): VNode {
    const pop = rows[row];
    const isSelected = selection?.indexes.has(pop?.index ?? 0);
    const state = `${row === active ? "active" : ""} ${pop && absenceOf(pop) ? "absent" : ""}`;
    return (
      <tr
        key={row}
        id={`row-${row}`}
        class={state}
        aria-rowindex={row + 2}
        aria-selected={isSelected}
        onClick={(event) => pop && onClick(event, row, pop)}
      >
        {selection && (
          <td class="pick">
            {pop && <input type="checkbox" tabIndex={-1} aria-label={`Select ${nameOf(pop)}`} checked={isSelected} />}
          </td>
        )}
        {POP_COLUMNS.map(({ key, cell }) => (
          <td class={key}>{pop ? cell(pop) : <span class="placeholder" />}</td>
        ))}
      </tr>
    );
  }

  const gaps = { "--before": `${start * ROW_HEIGHT}px`, "--after": `${(total - end) * ROW_HEIGHT}px` };
  return (
    <div class="pop-grid" ref={scroller} onScroll={measure}>
      <table
        role="grid"
        tabIndex={0}
        aria-label="POPs"
        aria-rowcount={total + 1}
        aria-multiselectable={Boolean(selection)}
        aria-activedescendant={active >= start && active < end ? `row-${active}` : undefined}
        onKeyDown={onKeyDown}
      >
        <thead>
          <Heading {...props} />
        </thead>
        <tbody style={gaps}>{Array.from({ length: end - start }, (_, offset) => renderRow(start + offset))}</tbody>
      </table>
    </div>
  );
}
