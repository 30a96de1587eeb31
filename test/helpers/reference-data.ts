import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = process.env.MQSSSP_DATA ?? fileURLToPath(new URL("../../../shared/data", import.meta.url));

/** Real graphs belong to other people and are not in the repository. Their tests use `skipIf(!hasReferenceData)`. */
export const hasReferenceData = process.env.MQSSSP_DATA !== undefined || existsSync(folder);

export const referenceFile = (name) => join(folder, name);
