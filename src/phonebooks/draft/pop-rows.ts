// POPs travel to and from D1 as arrays: for 100,000 rows that is several times faster and smaller than objects.

import { eq, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { spellForClients } from "../../formats/phonebook/encoding.ts";
import { decodeFlags, encodeFlags } from "../../formats/phonebook/flags.ts";
import { POP_DEFAULTS, type Pop, type PopFields } from "../../formats/phonebook/pop.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";

export interface DraftPop extends Pop {
  source: string | null;
  /** The source's value of each field that an administrator overrode. The POP's own fields are those in force. */
  overrides: Partial<PopFields> | null;
  /** Its source has dropped it or a person has deleted it, and it is kept only for its overrides. */
  unlisted: boolean;
  /** As it was read, or 0 for a new POP. Saving sets it. */
  revision: number;
}

/** Copying a whole object is many times faster than spreading one into the middle of another. */
const NEW_POP: DraftPop = { index: 0, ...POP_DEFAULTS, source: null, overrides: null, unlisted: false, revision: 0 };

export function newPop(index: number, source: string | null = null): DraftPop {
  return { ...NEW_POP, index, source };
}

const SAVED_COLUMNS = {
  index: pops.index,
  country: pops.country,
  region: pops.region,
  name: pops.name,
  areaCode: pops.areaCode,
  accessNumber: pops.accessNumber,
  minSpeed: pops.minSpeed,
  maxSpeed: pops.maxSpeed,
  reserved: pops.reserved,
  flags: pops.flags,
  dialupEntry: pops.dialupEntry,
  inService: pops.inService,
  validFrom: pops.validFrom,
  validUntil: pops.validUntil,
  contactId: pops.contactId,
  source: pops.source,
  overrides: pops.overrides,
  unlisted: pops.unlisted,
};

const jsonArrayOf = (columns: SQLiteColumn[]): SQL<string> => sql`json_array(${sql.join(columns, sql`, `)})`;

/** A row of `pops` as one text, for `unpackPop`. */
export const PACKED_POP = jsonArrayOf([...Object.values(SAVED_COLUMNS), pops.revision]);

/** A row of `pops` as the history keeps it. */
export const RECORDED_POP = jsonArrayOf(Object.values(SAVED_COLUMNS));

export function unpackPop(packed: string): DraftPop {
  return popFromValues(JSON.parse(packed));
}

type Text = string | null;
type PopValues = [
  number,
  number,
  string,
  string,
  string,
  string,
  number,
  number,
  number,
  number,
  string,
  number,
  Text,
  Text,
  Text,
  Text,
  Text,
  number,
];

/** Reads the values of PACKED_POP or RECORDED_POP. */
export function popFromValues(values: unknown[]): DraftPop {
  const [
    index,
    country,
    region,
    name,
    areaCode,
    accessNumber,
    minSpeed,
    maxSpeed,
    reserved,
    flags,
    dialupEntry,
    inService,
    validFrom,
    validUntil,
    contactId,
    source,
    overrides,
    unlisted,
    revision = 0,
  ] = values as [...PopValues, number?];
  const { signOn, signUp, modem, isdn, multicast, surcharge, customFlags } = decodeFlags(flags);
  return {
    index,
    country,
    region,
    name,
    areaCode,
    accessNumber,
    minSpeed,
    maxSpeed,
    signOn,
    signUp,
    modem,
    isdn,
    multicast,
    surcharge,
    customFlags,
    reserved,
    dialupEntry,
    inService: inService === 1,
    validFrom,
    validUntil,
    contactId,
    source,
    overrides: overrides === null ? null : JSON.parse(overrides),
    unlisted: unlisted === 1,
    revision,
  };
}

export function popToValues(pop: DraftPop): [...PopValues, searchName: Text] {
  const spelled = spellForClients(pop.name, "ascii");
  return [
    pop.index,
    pop.country,
    pop.region,
    pop.name,
    pop.areaCode,
    pop.accessNumber,
    pop.minSpeed,
    pop.maxSpeed,
    pop.reserved,
    encodeFlags(pop),
    pop.dialupEntry,
    Number(pop.inService),
    pop.validFrom,
    pop.validUntil,
    pop.contactId,
    pop.source,
    pop.overrides && JSON.stringify(pop.overrides),
    Number(pop.unlisted),
    spelled === pop.name ? null : spelled,
  ];
}

const FIELD_COLUMNS = [...Object.values(SAVED_COLUMNS).slice(1), pops.searchName].map((column) => column.name);

export function bookColumn(bookId: number, column: typeof phonebooks.revision | typeof phonebooks.lastIndex): SQL {
  return sql`(select ${column} from ${phonebooks} where ${eq(phonebooks.id, bookId)})`;
}

/** Adds or replaces the POPs in `rows`, a source of `popToValues`. It follows the statement that raises the book's revision. */
export function savePops(bookId: number, rows: SQL): SQL {
  const columns = sql.raw(FIELD_COLUMNS.join(", "));
  const values = sql.raw(FIELD_COLUMNS.map((_, position) => `value ->> ${position + 1}`).join(", "));
  const updates = sql.raw(FIELD_COLUMNS.map((column) => `${column} = excluded.${column}`).join(", "));
  // SQLite needs the `where` to tell `on conflict` from a join.
  return sql`insert into ${pops} (phonebook_id, pop_index, revision, ${columns})
    select ${bookId}, value ->> 0, ${bookColumn(bookId, phonebooks.revision)}, ${values} from ${rows} where true
    on conflict do update set revision = max(revision + 1, excluded.revision), ${updates}
    `;
}
