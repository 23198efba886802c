import { dialKey, noteNumberDoubts } from "../numbers/index.ts";
import { checkPop, checkRegionName, type Findings } from "../phonebook/check-pop.ts";
import { NAMED_FLAGS_MASK } from "../phonebook/flags.ts";
import { MAX_POPS, MAX_REGIONS } from "../phonebook/pop.ts";
import { FormatError, LimitError, MAX_PROBLEMS, type Problem, ProblemList, quote } from "../problem.ts";
import type { ProblemCode } from "../problem-codes.ts";
import { FIXABLE } from "../problem-codes.ts";
import { type Row, textOfRow } from "../table/table.ts";
import { type Warning, withCode } from "../warnings.ts";
import { type Evidence, remedy } from "./judge/evidence.ts";
import { remediesFor } from "./judge/remedies.ts";
import { findRisks } from "./judge/signs.ts";
import { Leftovers } from "./leftovers/leftovers.ts";
import { parseReading, type Reading, sayingKey } from "./options.ts";
import { skippedRow } from "./skipped.ts";
import type { PopList, PopRow, ReadOptions, SkippedRow } from "./types.ts";
import { unlistedCountryWarning } from "./values/country-lookup.ts";
import { FilledCells } from "./values/filled-cells.ts";
import { settleActions } from "./values/notice.ts";
import { nameAfterFix, repairRow } from "./values/repairs.ts";
import { type LineFindings, RowFindings } from "./values/row-findings.ts";
import { checkNotRounded } from "./values/telephone.ts";
import { ProblemGroups } from "./warning-groups.ts";
import { MAY_HOLD_NUMBER } from "./words/numbers-in-text.ts";

/** How many different messages a full list of problems or repairs spells out. The rest keep their lines. */
const WORDINGS = 10_000;
/** A doubtful number is kept and named, but is no reason to hold all the others back. */
const HOLD_NOTHING: string[] = ["doubtful-number", "trunk-prefix"] satisfies ProblemCode[];
const MAX_RISK_KEYS = 5000;

/** What a reader knows of a row beside its fields. */
export interface RowOrigin {
  /** Its cells as written, for telling which POP a skipped row meant. */
  cells(): string[];
  /** The row leaves the country or the number as its POP has it. */
  isPartial?: boolean;
  /** Whether the number is as it will be dialled, and new to Dialbook, so that doubts about it are worth raising. */
  checksNumber?: boolean;
}

/** Collects what the readers of every format find, makes the checks that they share, and takes or skips each row. */
export class ListBuilder {
  /** The name that problems carry, when there are several files or sheets. */
  file: string | undefined;
  /** The sheet that is being read, when there are several. */
  sheet: string | undefined;
  readonly facts: Pick<PopList, "openEnd" | "packageVersion" | "columns" | "isExport" | "hasOtherRows" | "titles"> = {};
  /** How the list says what happens to its rows, for `settleActions`. */
  readonly changes = { hasOwnColumn: false, isDayOfChange: false };
  readonly leftovers = new Leftovers();
  readonly filledCells = new FilledCells();
  readonly options: ReadOptions;
  readonly reading: Reading;
  readonly #risks = new Map<string, Warning>();
  readonly #rows: PopRow[] = [];
  readonly #skipped: SkippedRow[] = [];
  readonly #problems = new ProblemList();
  readonly #errors = new ProblemGroups(WORDINGS);
  readonly #skips = new ProblemGroups(WORDINGS);
  readonly #repairs = new ProblemGroups(WORDINGS);
  readonly #warnings = new ProblemGroups();
  readonly #placeOfIndex = new Map<number, number | string>();
  readonly #soundRegions = new Map<string, string>();
  readonly #counts = { pops: 0, removals: 0 };
  #hasFatalError = false;
  #hasGoodRow = false;
  /** Whether a bad row has a number, so that skipping it would not read the list better. */
  #wouldLoseNumber = false;
  #regionList: string[] | undefined;

  constructor(options: ReadOptions) {
    this.options = options;
    this.reading = parseReading(options);
  }

  /** The sheet or the file that is being read, when there are several. */
  get place(): string | undefined {
    return this.sheet ?? this.file;
  }

  /** Reports a row that gives no POP, and gives its text. */
  leaveRow(row: Row): string {
    const text = textOfRow(row);
    this.leftovers.note({ kind: "row", file: this.place, line: row.line, text });
    return text;
  }

  /** A fault that refuses the list, whatever may be skipped. */
  error(problem: Problem): void {
    this.#hasFatalError = true;
    this.#refuse(withCode(problem, "invalid-input"));
  }

  warning(code: ProblemCode, problem: Problem): void {
    this.#warn(this.#placed(withCode(problem, code)));
  }

  /** For a line that is no POP, such as a header. */
  at(line: number | undefined): LineFindings {
    return {
      error: (field, message, remedies) => this.error({ line, field, message, remedies }),
      warning: (code, field, message) => this.warning(code, { line, field, message }),
    };
  }

  startRow(line: number): RowFindings {
    return new RowFindings(line, this.options.fix === true);
  }

  /** Reads one file. A fault that stops its reader joins the problems found before it. */
  async within<Result>(file: string | undefined, read: () => Result | Promise<Result>): Promise<Result | undefined> {
    this.file = file;
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof FormatError) || error instanceof LimitError) throw error;
      for (const problem of error.problems) this.error(problem);
      return undefined;
    }
  }

  /** Takes the input's own region list. Empty and repeated names keep their places, since lines count on them. */
  setRegions(regions: readonly { name: string; line?: number }[]): void {
    if (regions.length > MAX_REGIONS) throw tooMany(MAX_REGIONS, "regions");
    this.#regionList = regions.map(({ name, line }) => this.#checkRegion(name.trim(), this.at(line)));
  }

  regionByNumber(number: number, findings: Findings): string {
    const names = this.#regionList ?? this.options.knownRegions;
    const name = number === 0 ? "" : names[number - 1];
    if (name !== undefined) return name;
    findings.error(
      "region",
      this.#regionList
        ? `Region ${number} is not in the region file, which has ${names.length}. Use the .pbr file that belongs to this list.`
        : `Region ${number} is not one of the book's ${names.length}. Import the .pbr file together with this one, or use 0 for all regions.`,
    );
    return "";
  }

  /** Takes the POPs of one row, which are several if its cell of numbers was split, or none of them. */
  add(pops: readonly PopRow[], findings: RowFindings, origin: RowOrigin): void {
    for (const row of pops) this.#check(row, findings, origin);
    const [first] = pops;
    if (findings.errors.length > 0) {
      this.#wouldLoseNumber ||= MAY_HOLD_NUMBER.test(origin.cells().join(" "));
      this.#refuseOrSkip(findings, () => skippedRow(findings.line, first, origin.cells()));
      return;
    }
    this.#hasGoodRow = true;
    if (first?.index !== undefined) {
      this.#placeOfIndex.set(first.index, this.sheet ? `${first.line} of ${quote(this.sheet)}` : first.line);
    }
    for (const repair of findings.repairs) this.#repairs.add(this.#placed(repair));
    for (const [at, warning] of findings.warnings.entries()) {
      // Each column of numbers reads the row's other cells again.
      const isRepeat =
        pops.length > 1 && findings.warnings.findIndex(({ message }) => message === warning.message) < at;
      const isMark = warning.code === "marked-row";
      const isSettled =
        isMark && (first?.inService === false || this.leftovers.settled.has(sayingKey(warning.text ?? "")));
      if (!isRepeat && !isSettled) this.#warn(this.#placed(warning), isMark ? first : undefined);
    }
    if (this.#problems.count > 0) return;
    for (const row of pops) this.#rows.push(this.sheet ? Object.assign(row, { file: this.sheet }) : row);
  }

  /** How many rows were met, good or bad. */
  get rowCount(): number {
    return this.#counts.pops + this.#counts.removals;
  }

  /**
   * Refuses a row that cannot be split into fields. It counts, so that a huge file of them ends early. Without its
   * `cells` it is never skipped, which is for a fault that hides other rows.
   */
  reject(line: number, message: string, cells?: string[]): void {
    this.#count("pops");
    const findings = this.startRow(line);
    findings.error(undefined, message);
    this.#wouldLoseNumber = true;
    if (cells) this.leaveRow({ line, cells });
    if (cells) this.#refuseOrSkip(findings, () => skippedRow(line, undefined, cells));
    else this.error({ line, message });
  }

  finish(kind: PopList["kind"]): PopList {
    const isSkippable = this.#hasGoodRow && !this.#hasFatalError;
    const { rows, endings, doubts } = settleActions(this.#rows, this.changes, this.options.today);
    const evidence = {
      rows: endings ? [...rows, ...endings] : rows,
      leftovers: this.leftovers,
      options: this.options,
      isNotice: endings !== undefined,
    };
    if (this.#problems.count > 0) this.#throwProblems(evidence, isSkippable);
    this.file = undefined;
    for (const risks of [doubts, findRisks(evidence)])
      for (const { pop, ...risk } of risks) this.#warn(withCode(risk, risk.code), pop);
    if (endings)
      this.warning("notice", {
        message: "The list is a notice of changes, so the POPs that it does not name stay as they are.",
      });
    const advised = (found: Warning): Warning =>
      found.level === "risk" || FIXABLE.includes(found.code)
        ? { ...found, remedies: remediesFor(found, evidence) }
        : found;
    const [repairs, skipped] = [this.#repairs.toGroups(), this.#skips.toGroups()];
    const regions = this.#regionList && [...new Set(this.#regionList)].filter(Boolean);
    const details = { ...(repairs.length > 0 && { repairs }), ...(skipped.length > 0 && { skipped }) };
    return {
      kind,
      rows,
      ...(endings && { endings }),
      ...(regions && { regions }),
      ...this.facts,
      ...(this.facts.columns && { filled: this.filledCells.shares() }),
      ...(skipped.length > 0 && { skipped: this.#skipped }),
      ...(repairs.length + skipped.length > 0 && { details }),
      warnings: [
        ...this.#skips.toWarnings("The row is skipped: ").map((skip) => ({ ...skip, code: "row-skipped" })),
        ...this.#repairs.toWarnings("Fixed: "),
        ...this.#warnings.toWarnings().map(advised),
      ],
      unread: this.leftovers.report(),
      risks: new Map(Array.from(this.#risks, ([key, risk], at) => [key, at < MAX_PROBLEMS ? advised(risk) : risk])),
    };
  }

  #throwProblems(evidence: Evidence, isSkippable: boolean): void {
    const skip =
      isSkippable && !this.#wouldLoseNumber ? [remedy("Skip the rows that have no number", { skipInvalid: true })] : [];
    const groups = this.#errors.toGroups().map((group) => ({ ...group, isSkippable }));
    this.#problems.throwIfAny(groups, (problem) => ({
      ...problem,
      remedies: [...remediesFor(problem, evidence), ...skip],
    }));
  }

  /** `pop` is for a risk that would be a new one on another number. */
  #warn(found: Warning, pop?: PopRow): void {
    this.#warnings.add(found);
    const { code, level, text = found.message } = found;
    if (level !== "risk" || HOLD_NOTHING.includes(code)) return;
    const isKnownByPop = pop && this.#risks.size < MAX_RISK_KEYS;
    const key = [code, text, isKnownByPop ? dialKey(pop) : ""].join("\n");
    if (this.#risks.size < 2 * MAX_RISK_KEYS && !this.#risks.has(key)) this.#risks.set(key, found);
  }

  #refuse(problem: Warning): void {
    this.#problems.add(this.#placed(problem));
    this.#errors.add(this.#placed(problem));
  }

  #refuseOrSkip({ errors }: RowFindings, describe: () => SkippedRow): void {
    const { skipInvalid } = this.options;
    if (skipInvalid) this.#skipped.push(describe());
    for (const error of errors) {
      if (skipInvalid) this.#skips.add(this.#placed(error));
      else this.#refuse(error);
    }
  }

  #placed(problem: Warning): Warning {
    const file = this.place;
    return file === undefined ? problem : { file, ...problem };
  }

  #count(kind: "pops" | "removals"): void {
    if (++this.#counts[kind] > MAX_POPS) throw tooMany(MAX_POPS, "POPs");
  }

  #check(row: PopRow, findings: RowFindings, origin: RowOrigin): void {
    const { bookEncoding, fix } = this.options;
    this.#count(row.remove ? "removals" : "pops");
    if (fix) repairRow(row, bookEncoding, findings);
    if (!row.remove) this.#checkFields(row, findings, origin);
    checkPop(row, bookEncoding, findings);
    const earlier = row.index === undefined ? undefined : this.#placeOfIndex.get(row.index);
    if (earlier)
      findings.error("index", `Index ${row.index} is also on line ${earlier}. Change one, or leave it empty.`);
    if (origin.checksNumber) noteNumberDoubts(row, findings);
    for (const error of fix ? [] : findings.errors) {
      const { field } = error;
      if (field !== "name" && field !== "region") continue;
      const repaired = nameAfterFix(field, row[field] ?? "", bookEncoding);
      if (repaired)
        Object.assign(error, { code: "invalid-name", message: `${error.message} --fix makes it ${quote(repaired)}.` });
    }
  }

  #checkFields(row: PopRow, findings: RowFindings, { isPartial }: RowOrigin): void {
    const unlisted = row.country !== undefined && unlistedCountryWarning(row.country);
    if (unlisted) findings.warning("doubtful-country", "country", unlisted);
    if (!isPartial) {
      if (row.country === undefined)
        findings.error("country", "The country is missing. Give its name, ISO code, calling code or TAPI ID.");
      row.accessNumber ??= "";
    }
    checkNotRounded(row.accessNumber ?? "", findings);
    // Region files and the ends of phonebook lines are read without spaces, so these could not be exported with any.
    if (row.region) row.region = this.#checkRegion(row.region.trim(), findings);
    row.dialupEntry &&= row.dialupEntry.trimEnd();
    if ((row.customFlags ?? 0) & NAMED_FLAGS_MASK) {
      findings.error("customFlags", `${row.customFlags} sets a bit that has a field of its own. Use 16, 128 or both.`);
    }
  }

  /** Checks a sound name once, and gives every row the same copy of it. A faulty one fails each of its rows. */
  #checkRegion(name: string, findings: Required<Findings>): string {
    const checked = name === "" ? name : this.#soundRegions.get(name);
    if (checked !== undefined) return checked;
    if (this.#soundRegions.size === MAX_REGIONS) throw tooMany(MAX_REGIONS, "regions");
    this.#soundRegions.set(name, name);
    checkRegionName(name, this.options.bookEncoding, {
      warning: (code, field, message) => findings.warning(code, field, message),
      error: (field, message) => {
        this.#soundRegions.delete(name);
        findings.error(field, message);
      },
    });
    return name;
  }
}

export function tooMany(limit: number, what: string): LimitError {
  const most = limit.toLocaleString("en-US");
  return new LimitError(`The list has more than ${most} ${what}, the most that a book holds. Split it into books.`);
}
