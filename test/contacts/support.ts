import { card, unfolded } from "../formats/vcard/support.ts";

export { card, folded, png, rawBytes } from "../formats/vcard/support.ts";

export const person = (name, ...lines) => card([`FN:${name}`, ...lines]);

export const importCards = (server, file, query = {}) =>
  server.api("POST /contacts/import", { query, upload: new Blob([file]) });

export const create = (server, PidTagDisplayName, properties = {}, more = {}) =>
  server.api("POST /contacts", { body: { properties: { PidTagDisplayName, ...properties }, ...more } });

export const contact = (server, id) => server.api("GET /contacts/{id}", { id });

export const namesFound = async (server, q?) =>
  (await server.api("GET /contacts", { query: { q } })).items.map(({ name }) => name);

export async function downloaded(server, route, args) {
  const response = await server.api(route, args);
  return Buffer.from(await response.arrayBuffer());
}

export const rowsIn = (server, table) => server.db.prepare(`select count(*) n from ${table}`).first("n");

export const exportText = async (server, query = {}) =>
  String(await downloaded(server, "GET /contacts/export", { query }));

export const exportLines = async (server, query = {}) => unfolded(await exportText(server, query));

export const edit = (server, id, properties, more = {}) =>
  server.api("PATCH /contacts/{id}", { id, body: { properties, ...more } });
