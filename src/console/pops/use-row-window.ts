import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** In pixels. pops.css has the same, and the heading is one row high. */
export const ROW_HEIGHT = 44;
const SPARE_ROWS = 10;

interface RowWindow {
  scroller: RefObject<HTMLDivElement | null>;
  /** The rows to render. */
  start: number;
  end: number;
  rowsInView: number;
  measure(): void;
  reveal(row: number): void;
}

/** Finds the few rows of a long table that are in view. */
export function useRowWindow(total: number): RowWindow {
  const scroller = useRef<HTMLDivElement>(null);
  const [first, setFirst] = useState(0);
  const [rowsInView, setRowsInView] = useState(20);
  function measure(): void {
    if (!scroller.current) return;
    setFirst(Math.floor(scroller.current.scrollTop / ROW_HEIGHT));
    setRowsInView(Math.max(1, Math.floor(scroller.current.clientHeight / ROW_HEIGHT) - 1));
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);
  function reveal(row: number): void {
    const box = scroller.current;
    if (!box) return;
    box.scrollTop = Math.min(row * ROW_HEIGHT, Math.max(box.scrollTop, (row + 2) * ROW_HEIGHT - box.clientHeight));
    measure();
  }
  const end = Math.min(total, first + rowsInView + SPARE_ROWS);
  return { scroller, start: Math.max(0, Math.min(first, end) - SPARE_ROWS), end, rowsInView, measure, reveal };
}
