import { lines } from "../formats/pop-list/support.ts";
import { importList, name } from "./import-support.ts";

export const [SEATTLE, TACOMA, BOISE, FREE] = [
  "US,WA,Seattle,206,555-0104",
  "US,WA,Tacoma,253,555-0105",
  "US,ID,Boise,208,555-0101",
  "US,,Nationwide,800,555-0199",
];
export const HEADER = "Country,State,City,Area code,Phone";
export const sheet = (...rows) => lines(HEADER, ...rows);

/** A source's whole list. */
export const supply = (server, source, ...rows) => importList(server, sheet(...rows), { source, mode: "replace" });

export const popsOf = async (server, query = {}) =>
  (await server.api("GET /phonebooks/{name}/pops", { name, query })).items;
export const ownersOf = async (server) => (await popsOf(server)).map((pop) => `${pop.index} ${pop.name} ${pop.source}`);
export const readPop = (server, index) => server.api("GET /phonebooks/{name}/pops/{index}", { name, index });
export const editPop = (server, index, body) =>
  server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index, body });
export const sourcesOf = async (api) => (await api("GET /phonebooks/{name}/sources", { name, query: {} })).items;
export const auditOf = async (server, action) => (await server.api("GET /audit", { query: { action } })).items;
