import { Parser } from "htmlparser2";

/** The texts of each element name in a reply, in their order. S3's listings and errors need no more structure than that. */
export async function readFields(response: Response): Promise<Map<string, string[]>> {
  const fields = new Map<string, string[]>();
  let text = "";
  const listener = {
    onopentagname(): void {
      text = "";
    },
    ontext(more: string): void {
      text += more;
    },
    onclosetag(name: string): void {
      if (!fields.has(name)) fields.set(name, []);
      fields.get(name)?.push(text);
    },
  };
  new Parser(listener, { xmlMode: true }).end(await response.text());
  return fields;
}
