// The manual's rules on lists, overrides, blocks, holds, rollbacks and resets, written apart from the server's code.
// A POP is keyed by its source and its town. A town has one number, which either source may list.

export const listedNumber = (town) => `555100${town}`;
export const correctedNumber = (town) => `555200${town}`;

const numberOf = (pop) => (pop.isCorrected ? correctedNumber : listedNumber)(pop.town);
const entryOf = (pop) => ({ name: pop.ownName ?? pop.name, number: numberOf(pop) });
const hasOverride = (pop) => pop.isOut || pop.isCorrected || pop.ownName !== undefined;
const isListed = (pop) => pop !== undefined && !pop.isUnlisted;
const isOffered = (pop) => isListed(pop) && !pop.isOut;

function drop(pops, key) {
  if (hasOverride(pops.get(key))) pops.get(key).isUnlisted = true;
  else pops.delete(key);
}

let lastId = 0;

/** `names` has the name of each town that the source lists. */
function withList(earlier, source, names) {
  const pops = structuredClone(earlier);
  for (const [key, pop] of earlier) if (pop.source === source && !names.has(pop.town)) drop(pops, key);
  for (const [town, name] of names) {
    const key = `${source} ${town}`;
    pops.set(key, { id: ++lastId, isOut: false, ...pops.get(key), source, town, name, isUnlisted: false });
  }
  return pops;
}

export class Model {
  pops = new Map();
  /** The numbers that a person took out of service or corrected away. */
  withdrawn = new Set();
  blocked = new Set();
  /** What callers have, by the POP's key. */
  served = new Map();
  /** The draft that the current release stands for. */
  carried = { pops: new Map(), withdrawn: new Set() };
  releases = new Map();
  isRolledBack = false;

  listed() {
    return [...this.pops.values()].filter(isListed);
  }

  entries() {
    return Array.from(this.served.values(), ({ name, number }) => `${name} ${number}`).sort();
  }

  list(source, names) {
    this.pops = withList(this.pops, source, names);
  }

  edit({ source, town }, fields) {
    const before = this.pops.get(`${source} ${town}`);
    const after = { ...before, ...fields };
    this.pops.set(`${source} ${town}`, after);
    const isRenumbered = numberOf(before) !== numberOf(after);
    if (isRenumbered) this.withdrawn.add(numberOf(before));
    if (isRenumbered || before.isOut !== after.isOut) this.withdrawn[after.isOut ? "add" : "delete"](numberOf(after));
  }

  remove({ source, town }) {
    const pop = this.pops.get(`${source} ${town}`);
    if (!pop.isOut && this.carried.withdrawn.has(numberOf(pop))) this.withdrawn.add(numberOf(pop));
    drop(this.pops, `${source} ${town}`);
  }

  publish() {
    this.served = this.#render(this.pops);
    this.carried = structuredClone({ pops: this.pops, withdrawn: this.withdrawn });
    this.isRolledBack = false;
  }

  /** Gives the cause of the hold, if there is one. */
  rebuild(names) {
    if (this.isRolledBack) return "rolled-back";
    const fed = withList(this.pops, "west", names);
    if (this.revivedByFeed(names).length > 0) return "revives-number";
    if (this.erasesDeletion(names)) return "unpublished-edits";
    if (this.#revived(this.#render(fed)).length > 0) return "revives-number";
    this.pops = fed;
    this.publish();
    return null;
  }

  revivedByFeed(names) {
    const brought = [...withList(this.pops, "west", names)].filter(([key]) => !isListed(this.pops.get(key)));
    return this.#revived(this.#render(new Map(brought)));
  }

  erasesDeletion(names) {
    const keys = Array.from(names.keys(), (town) => `west ${town}`);
    return keys.some((key) => isOffered(this.carried.pops.get(key)) && !isListed(this.pops.get(key)));
  }

  /** Publishes what the held feed changes, and no edit that is waiting. */
  acceptFeed(names) {
    const revived = this.revivedByFeed(names);
    const [fed, published] = [this.pops, this.carried.pops].map((pops) => withList(pops, "west", names));
    const carried = structuredClone(this.carried);
    const served = new Map(this.served);
    for (const key of new Set([...this.pops.keys(), ...fed.keys()])) {
      if (JSON.stringify(this.pops.get(key)) === JSON.stringify(fed.get(key))) continue;
      // A new name behind an edit that is waiting was not shown, so callers keep the old one.
      const isHidden = isListed(this.pops.get(key)) && this.pops.get(key).ownName !== undefined;
      const keptName = isHidden ? served.get(key)?.name : undefined;
      for (const map of [carried.pops, served]) map.delete(key);
      if (!published.has(key)) continue;
      carried.pops.set(key, { ...published.get(key), id: (this.pops.get(key) ?? fed.get(key)).id });
      for (const [, entry] of this.#render(new Map([[key, published.get(key)]])))
        served.set(key, { ...entry, name: keptName ?? entry.name });
    }
    for (const number of revived) for (const numbers of [this.withdrawn, carried.withdrawn]) numbers.delete(number);
    Object.assign(this, { pops: fed, carried, served });
  }

  block(number) {
    this.blocked.add(number);
    this.served = this.#unblocked(this.served);
  }

  /** Notes that things stand at this version. */
  stamp(version) {
    this.releases.set(version, structuredClone({ served: this.served, carried: this.carried }));
  }

  rollBack(version) {
    const { served, carried } = structuredClone(this.releases.get(version));
    Object.assign(this, { served: this.#unblocked(served), carried, isRolledBack: true });
  }

  reset(version) {
    const { pops, withdrawn } = structuredClone(this.releases.get(version).carried);
    for (const [key, pop] of this.#keptBy(version)) {
      pops.set(key, pop);
      const numbers = [...(pop.isOut ? [numberOf(pop)] : []), ...(pop.isCorrected ? [listedNumber(pop.town)] : [])];
      for (const number of numbers) if (this.withdrawn.has(number)) withdrawn.add(number);
    }
    Object.assign(this, { pops, withdrawn });
  }

  /** Whether a source would have two POPs for one town, which this model cannot hold. */
  resetMakesTwins(version) {
    return this.#keptBy(version).some(([key]) => this.releases.get(version).carried.pops.has(key));
  }

  /** The same for an acceptance, where a POP of the release is no longer the draft's. */
  acceptMakesTwins() {
    const keys = new Set([...this.pops.keys(), ...this.carried.pops.keys()]);
    return keys
      .values()
      .some((key) => key.startsWith("west") && this.pops.get(key)?.id !== this.carried.pops.get(key)?.id);
  }

  /** The POPs that were added since, and are not live. */
  #keptBy(version) {
    const { pops } = this.releases.get(version).carried;
    const isHidden = (pop) => pop.isOut || this.blocked.has(numberOf(pop));
    return [...this.pops].filter(([key, pop]) => pop.id !== pops.get(key)?.id && isListed(pop) && isHidden(pop));
  }

  #unblocked(entries) {
    return new Map([...entries].filter(([, { number }]) => !this.blocked.has(number)));
  }

  #render(pops) {
    return this.#unblocked([...pops].filter(([, pop]) => isOffered(pop)).map(([key, pop]) => [key, entryOf(pop)]));
  }

  #revived(entries) {
    const served = new Set(Array.from(this.served.values(), ({ number }) => number));
    const numbers = Array.from(entries.values(), ({ number }) => number);
    return numbers.filter((number) => this.withdrawn.has(number) && !served.has(number));
  }
}
