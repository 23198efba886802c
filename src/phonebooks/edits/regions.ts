import { and, count, eq, sql } from "drizzle-orm";
import type { PageQuery } from "../../api/common.ts";
import { type Page, toPage } from "../../api/page.ts";
import { invalidField, Refusal } from "../../api/refusal.ts";
import type { Region, SavedRegion } from "../../api/regions.ts";
import { checkRegionName } from "../../formats/phonebook/check-pop.ts";
import { quote } from "../../formats/problem.ts";
import type { Warning } from "../../formats/warnings.ts";
import { Batch } from "../../storage/batch.ts";
import { type AuditEvent, auditEntry, type Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { pops } from "../../storage/schema/phonebooks.ts";
import { type Book, claimBook } from "../book.ts";
import { addDraftChange } from "../draft/pages.ts";
import { checkRegionCount, RegionList, withoutRegions } from "../draft/region-list.ts";
import { Review } from "../draft/review.ts";

async function countPopsByRegion(db: Database, book: Book): Promise<Map<string, number>> {
  const rows = await db
    .select({ region: pops.region, count: count() })
    .from(pops)
    .where(eq(pops.phonebookId, book.id))
    .groupBy(pops.region);
  return new Map(rows.map((row) => [row.region, row.count]));
}

export async function listRegions(db: Database, book: Book, { limit, cursor }: PageQuery): Promise<Page<Region>> {
  const counts = await countPopsByRegion(db, book);
  const start = Number(cursor ?? 0);
  const regions = book.regions
    .slice(start, start + limit + 1)
    .map((name) => ({ name, popCount: counts.get(name) ?? 0 }));
  return toPage(regions, limit, () => start + limit);
}

async function requireRegion(db: Database, book: Book, name: string): Promise<Region> {
  const found = new RegionList(book.regions, book.encoding).find(name);
  if (!found) throw new Refusal(404, "region-not-found", `${book.name} has no region ${quote(name)}.`);
  return { name: found, popCount: (await countPopsByRegion(db, book)).get(found) ?? 0 };
}

function checkNewName(book: Book, name: string, others: string[]): Warning[] {
  const review = new Review();
  checkRegionName(name, book.encoding, review.at({}));
  const warnings = review.conclude();
  const twin = new RegionList(others, book.encoding).find(name);
  if (twin === "") throw invalidField("name", `Clients would see nothing of ${quote(name)}. Give the region a name.`);
  if (twin) throw new Refusal(409, "region-exists", `${book.name} already has the region ${quote(twin)}.`);
  return warnings;
}

async function saveRegions(
  context: Context,
  book: Book,
  regions: string[],
  event: AuditEvent,
  more?: (batch: Batch) => void,
): Promise<void> {
  checkRegionCount(regions);
  await Batch.run(context.db, async (batch) => {
    claimBook(context, batch, book);
    await addDraftChange(context.db, batch, book, { ...book, regions, saved: [], removed: [] });
    more?.(batch);
    batch.add(auditEntry(context, { ...event, phonebook: book.name }));
  });
}

export async function addRegion(context: Context, book: Book, name: string): Promise<SavedRegion> {
  const warnings = checkNewName(book, name, book.regions);
  await saveRegions(context, book, [...book.regions, name], { action: "region.add", details: { name } });
  return { name, popCount: 0, warnings };
}

export async function renameRegion(context: Context, book: Book, oldName: string, name: string): Promise<SavedRegion> {
  const { name: from, popCount } = await requireRegion(context.db, book, oldName);
  const position = book.regions.indexOf(from);
  const warnings = checkNewName(book, name, book.regions.toSpliced(position, 1));
  // The source would otherwise move its POPs back to the old name. A rename back to that name ends the override.
  const listed = sql`coalesce(${pops.overrides} ->> 'region', ${from})`;
  const overrides = sql`case
    when ${pops.source} is null and not ${Number(book.sourceOverrides)} then null
    when ${listed} = ${name} then nullif(json_remove(${pops.overrides}, '$.region'), '{}')
    else json_set(coalesce(${pops.overrides}, '{}'), '$.region', ${listed}) end`;
  const movePops = context.db
    .update(pops)
    .set({ region: name, overrides, revision: sql`max(${pops.revision}, ${book.revision}) + 1` })
    .where(and(eq(pops.phonebookId, book.id), eq(pops.region, from)));
  const event = { action: "region.rename", details: { from, to: name } };
  await saveRegions(context, book, book.regions.with(position, name), event, (batch) => batch.add(movePops));
  return { name, popCount, warnings };
}

export async function removeRegion(context: Context, book: Book, regionName: string): Promise<void> {
  const { name, popCount } = await requireRegion(context.db, book, regionName);
  if (popCount > 0) {
    const users = popCount === 1 ? "1 POP. Move or delete it" : `${popCount} POPs. Move or delete them`;
    throw new Refusal(
      409,
      "region-in-use",
      `${quote(name)} is the region of ${users} first: \`dialbook pops list ${book.name} --region NAME\` shows which.`,
    );
  }
  const regions = withoutRegions(book.regions, (region) => region === name);
  await saveRegions(context, book, regions, { action: "region.remove", details: { name } });
}
