import { onTestFinished } from "vitest";
import { writeCabinet } from "../../../src/formats/cab/index.ts";
import { popLine, popLines } from "../../support/books.ts";
import { startLoopback } from "../../support/loopback.ts";

export const text = (lines, end = "\r\n") => lines.map((line) => line + end).join("");

/** Version 57. Since each earlier one, POP 1 has changed and POP 99 has gone. */
export const LINES = [popLine(1, { name: "Secretville", region: 1 }), ...popLines(59, 2)];
export const DELTA = [LINES[0], "99,0,0,0,0,0,0,0,0,0,0"];

export function send(response, body, headers = {}, status = 200) {
  response.writeHead(status, { "Content-Length": Buffer.byteLength(body), ...headers }).end(body);
}

/**
 * An old server on loopback that answers as Dialbook would, but for its quirks. `full`, `delta` and `current` add members to
 * those packages, or take them out with `undefined`. `reply` sends in its own way.
 */
export async function startOldServer({ version = 57, compression, reply = send, ...quirks } = {}) {
  const current = { "pbupdate.ver": String(version) };
  const regions = { "acme.pbr": text([1, "Hiddenshire"]) };
  const packages = {
    full: { "acme.pbk": text(LINES), ...regions, ...current },
    delta: { "pbupdate.pbd": text(DELTA), ...regions, ...current },
    current,
  };
  const server = await startLoopback((request, response) => {
    const query = new URL(request.url, "http://old").searchParams;
    if (query.get("pb") !== "acme") return send(response, "No such book", {}, 404);
    const behind = version - Number(query.get("pbver"));
    const kind = behind === 0 ? "current" : behind > 0 && behind < Math.min(5, version) ? "delta" : "full";
    const members = Object.entries({ ...packages[kind], ...quirks[kind] }).filter(([, data]) => data !== undefined);
    const files = members.map(([name, data]) => ({ name, data: Buffer.from(data, "latin1") }));
    const cabinet = writeCabinet(files, { compression });
    return reply === send ? send(response, cabinet) : reply(response, cabinet, kind);
  });
  onTestFinished(() => server.stop());
  return server;
}
