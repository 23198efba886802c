// scripts/build/console.js makes these four. Only this file imports them, so that the rest runs without a build.
import icon from "../.wrangler/console/icon.txt";
import page from "../.wrangler/console/page.txt";
import script from "../.wrangler/console/script.txt";
import styles from "../.wrangler/console/styles.txt";
import { createWorker } from "./http/create-worker.ts";
import { rehearse } from "./http/rehearse.ts";

// It only saves time, so it must never keep the Worker from starting.
rehearse().catch(() => undefined);

export { Core } from "./http/core-object.ts";

export default createWorker({ consoleFiles: { page, script, styles, icon } });
