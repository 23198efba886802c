import { once } from "node:events";
import { createServer, type Server } from "node:net";

/** `flag` is the one that chose the port. */
export async function listenOn(server: Server, host: string, port: number, flag: string): Promise<void> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    const reasons: Record<string, string> = {
      EADDRINUSE: `Port ${port} is already in use. Stop what is listening there, or choose another with ${flag}.`,
      EACCES: `This user may not listen on port ${port}. Choose one above 1023 with ${flag}.`,
    };
    throw new Error(
      reasons[(cause as NodeJS.ErrnoException).code ?? ""] ??
        `${host} is not an address of this machine. Check --host.`,
    );
  }
}

/** Tries the port first, since the runtime's own message for a busy one is a page long. */
export async function requireFreePort(host: string, port: number, flag = "--port"): Promise<void> {
  const probe = createServer();
  await listenOn(probe, host, port, flag);
  await once(probe.close(), "close");
}
