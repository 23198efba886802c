/** How often each text was seen. Anyone can send texts, so the rare ones are folded into `OTHERS`. */
export type Ranking = Map<string, number>;

export const OTHERS = "";

export function rank(ranking: Ranking, text: string, count: number): void {
  ranking.set(text, (ranking.get(text) ?? 0) + count);
}

export function checksIn(ranking: Ranking): number {
  return ranking.values().reduce((sum, count) => sum + count, 0);
}

/** The texts that do not fit among the `most` frequent. Of equals the older goes, so that a flood cannot shut a newcomer out. */
export function rarest<Value>(entries: Map<string, Value>, most: number, countOf: (value: Value) => number): string[] {
  const named = [...entries].filter(([text]) => text !== OTHERS);
  named.sort(([, a], [, b]) => countOf(a) - countOf(b));
  return named.slice(0, Math.max(0, named.length - most)).map(([text]) => text);
}

export function trim(ranking: Ranking, most: number): void {
  if (ranking.size <= most) return;
  for (const text of rarest(ranking, most, Number)) {
    rank(ranking, OTHERS, ranking.get(text) ?? 0);
    ranking.delete(text);
  }
}

/** Rankings by name. */
export type Rankings = Map<string, Ranking>;

export function rankingOf(rankings: Rankings, name: string): Ranking {
  let ranking = rankings.get(name);
  if (!ranking) {
    ranking = new Map();
    rankings.set(name, ranking);
  }
  return ranking;
}

export function addRankings(into: Rankings, from: Rankings, weight = 1): Rankings {
  for (const [name, ranking] of from)
    for (const [text, count] of ranking) rank(rankingOf(into, name), text, count * weight);
  return into;
}

/** Keeps the most frequent names, and the most frequent texts of each. */
export function trimRankings(rankings: Rankings, mostNames: number, mostTexts: number): Rankings {
  for (const name of rankings.size > mostNames ? rarest(rankings, mostNames, checksIn) : []) {
    rank(rankingOf(rankings, OTHERS), OTHERS, checksIn(rankingOf(rankings, name)));
    rankings.delete(name);
  }
  for (const ranking of rankings.values()) trim(ranking, mostTexts);
  return rankings;
}

/** Lists and not objects, since a caller's text can be `__proto__`. */
export type StoredRankings = [string, [string, number][]][];

export function toStored(rankings: Rankings): StoredRankings {
  return Array.from(rankings, ([name, ranking]) => [name, [...ranking]]);
}

export function fromStored(stored: StoredRankings = []): Rankings {
  return new Map(stored.map(([name, ranking]) => [name, new Map(ranking)]));
}
