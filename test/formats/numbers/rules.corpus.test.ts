import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { ruleOf } from "../../../src/formats/numbers/windows-rules.ts";
import { describeCorpus, readCorpus } from "../../support/corpus.ts";

describeCorpus("the dialling rules", () => {
  it("are those of Windows' table", () => {
    const table = parse(Buffer.from(readCorpus("../data/tapi-dialing-rules.csv")), { columns: true });
    expect(table.length).toBeGreaterThan(200);
    for (const { id, same_area, long_distance } of table)
      expect(ruleOf(Number(id)), id).toMatchObject({ sameArea: same_area, longDistance: long_distance });
  });
});
