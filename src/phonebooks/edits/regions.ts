import { and, count, eq } from "drizzle-orm";
import type { PageQuery } from "../../api/common.ts";
import { type Page, toPage } from "../../api/page.ts";
import { invalidField, Refusal } from "../../api/refusal.ts";
import type { Region, SavedRegion } from "../../api/regions.ts";
import { checkRegionName } from "../../formats/phonebook/check-pop.ts";
import { quote } from "../../formats/problem.ts";
import type { Warning } from "../../formats/warnings.ts";
import type { AuditEvent, Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { pops } from "../../storage/schema/phonebooks.ts";
import type { Book } from "../book.ts";
import { applyPlan } from "../draft/draft-plan.ts";
import { pagesWhere } from "../draft/pages.ts";
import { RegionList, withoutRegions } from "../draft/region-list.ts";
import { Review } from "../draft/review.ts";
import { HandEdit } from "./hand-edit.ts";

async function countPopsByRegion(db: Database, book: Book): Promise<Map<string, number>> {
  const rows = await db
    .select({ region: pops.region, count: count() })
    .from(pops)
    .where(and(eq(pops.phonebookId, book.id), eq(pops.unlisted, false)))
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
  edit = new HandEdit(context, book),
): Promise<void> {
  await applyPlan(context, book, await edit.plan({ regions }), { event });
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
  await context.turn.takeForPops(popCount);
  const edit = new HandEdit(context, book);
  for await (const page of pagesWhere(context.db, book, eq(pops.region, from)))
    for (const pop of page) edit.move(pop, { region: name });
  const event = { action: "region.rename", details: { from, to: name } };
  await saveRegions(context, book, book.regions.with(position, name), event, edit);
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
