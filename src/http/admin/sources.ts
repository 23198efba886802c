import { requireRole } from "../../access/authorize.ts";
import { toPage } from "../../api/page.ts";
import { invalidField, Refusal } from "../../api/refusal.ts";
import type { NamedSource, SourceChanges, sourceEndpoints } from "../../api/sources.ts";
import { warning } from "../../formats/warnings.ts";
import type { Book } from "../../phonebooks/book.ts";
import { hideSecrets } from "../../phonebooks/settings.ts";
import {
  changedSource,
  findOrStartSource,
  isSameSource,
  type OpenSource,
  openNameless,
  removeSource,
  requireSource,
  saveSource,
  sourceDescriber,
} from "../../phonebooks/sources/source-edits.ts";
import { listSources, type SourceRow } from "../../phonebooks/sources/sources.ts";
import { lastCheckOf } from "../../rebuilds/feed-memory.ts";
import { sourceFault } from "../../rebuilds/source-rule.ts";
import type { Call, Handlers } from "./call.ts";
import { bookOf, changeBook } from "./call-book.ts";

async function describerOf({ context, caller }: Call, book: Book): Promise<(source: SourceRow) => NamedSource> {
  const describe = await sourceDescriber(context.db, book);
  return (source) => {
    const { feedUrl, feed: memory } = source;
    const last = feedUrl ? lastCheckOf({ url: feedUrl, memory }) : undefined;
    return {
      ...describe(source),
      feedUrl: caller.role === "admin" ? feedUrl : hideSecrets(feedUrl),
      lastCheck: last ? { at: last.checkedAt, outcome: last.outcome, message: last.message } : null,
    };
  };
}

/** A feed publishes with nobody watching, so its address and how it is read are an admin's. */
async function applyChanges(
  call: Call<unknown, unknown, SourceChanges>,
  book: Book,
  before: OpenSource,
  layout = before.layout,
): Promise<NamedSource> {
  const source = { ...changedSource(before, call.body), layout };
  if (before.feedUrl !== null || source.feedUrl !== null || call.body.headers)
    requireRole(call.caller, "admin", "A source with a feed");
  if (source.feedUrl !== before.feedUrl && source.feedUrl !== null) {
    const fault = sourceFault(source.feedUrl, call.scope.env.DIALBOOK_SOURCE_HOSTS);
    if (fault) throw invalidField("feedUrl", fault);
  }
  // Read first, so that nothing can fail between the change and its reply.
  const describe = await describerOf(call, book);
  if (source.isNew || !isSameSource(before, source)) await saveSource(call.context, book, before, source);
  return describe(source);
}

export const sourceHandlers: Handlers<typeof sourceEndpoints> = {
  "GET /phonebooks/{name}/sources": async (call) => {
    const { limit, cursor = "" } = call.query;
    const book = await bookOf(call);
    const rest = (await listSources(call.context.db, book)).filter(({ name }) => name > cursor);
    return toPage(rest.slice(0, limit + 1).map(await describerOf(call, book)), limit, ({ name }) => name);
  },
  "POST /phonebooks/{name}/sources": (call) => {
    const add = async (book: Book): Promise<NamedSource> => {
      const source = await findOrStartSource(call.context.db, book, call.body.name);
      if (source.isNew || (source.feedUrl === null && call.body.feedUrl)) return applyChanges(call, book, source);
      const message = `${book.name} already has the source ${source.name}. \`dialbook sources set\` changes it.`;
      throw new Refusal(409, "source-exists", message);
    };
    return changeBook(call, add, { orNew: true });
  },
  "PATCH /phonebooks/{name}/sources/{source}": (call) =>
    changeBook(call, async (book) =>
      applyChanges(call, book, await requireSource(call.context.db, book, call.params.source)),
    ),
  "PATCH /phonebooks/{name}/own-source": (call) =>
    changeBook(call, async (book) => {
      const before = await openNameless(call.context.db, book);
      const isReadAnew = Object.keys(call.body.reading ?? {}).length > 0;
      // Options that are set here are for the feed, whatever its titles.
      const source = await applyChanges(call, book, before, isReadAnew ? null : before.layout);
      return { ...source, feedUrl: book.sourceUrl };
    }),
  "DELETE /phonebooks/{name}/sources/{source}": (call) =>
    changeBook(call, async (book) => {
      const { name, feedUrl } = await requireSource(call.context.db, book, call.params.source);
      if (feedUrl !== null) requireRole(call.caller, "admin", "A source with a feed");
      const { deletePops } = call.query;
      const popCount = await removeSource(call.context, book, name, deletePops);
      if (deletePops || popCount === 0 || !book.sourceUrl) return { popCount };
      return {
        popCount,
        warnings: [warning("feed-may-undo", "The book's feed removes those of the POPs that it does not list.")],
      };
    }),
};
