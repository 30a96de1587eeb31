import { MqssspError } from "../../errors/errors.js";

/** Loads optional packages, given as in `vega@6`, or says how to install them. */
export async function loadOptional<Loaded>(
  purpose: string,
  packages: readonly string[],
  load: () => Promise<Loaded>,
): Promise<Loaded> {
  try {
    return await load();
  } catch (cause) {
    if (!/MODULE_NOT_FOUND$/.test(Object(cause).code)) throw cause;
    const names = packages.map((name) => name.replace(/@\d+$/, "")).join(" and ");
    const remedy = `install them beside multiqueue-sssp with: npm install ${packages.join(" ")}`;
    throw new MqssspError("FILE_ERROR", `${purpose} need the optional packages ${names}; ${remedy}`, { cause });
  }
}
