// Retakes docs/images/report.png.
import { fileURLToPath } from "node:url";

import { closeBrowser, garden, openReport } from "./browser.js";

const { page } = await openReport(garden, { now: new Date().toISOString(), viewport: { width: 1280, height: 904 } });
await page.screenshot({ path: fileURLToPath(new URL("../../docs/images/report.png", import.meta.url)) });
await closeBrowser();
