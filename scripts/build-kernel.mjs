// Makes both builds of the kernel from src/kernel. It runs after tsc, whose output it joins into the JavaScript build.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const SOURCE = fromRoot("src/kernel");
const BUILT = fromRoot("dist/kernel");
const read = (path) => readFileSync(path, "utf8");

const searchWith = (key, wideKeys, wideWeights) => ({
  entry: "kernel.ts",
  variant: `export type Key = ${key}; export const WIDE_KEYS = ${wideKeys}; export const WIDE_WEIGHTS = ${wideWeights};`,
});

const hierarchyWith = (key, wideKeys) => ({ ...searchWith(key, wideKeys, wideKeys), entry: "hierarchy/hierarchy.ts" });

/** The WebAssembly modules. Those of the search are named by the type of their distances and that of their weights. */
const MODULES = {
  "int32-int32": searchWith("u32", false, false),
  "float64-int32": searchWith("f64", true, false),
  "float64-float64": searchWith("f64", true, true),
  generator: { entry: "generator/generator.ts", largestInlined: 400 },
  "hierarchy-int32": hierarchyWith("u32", false),
  "hierarchy-float64": hierarchyWith("f64", true),
  rows: { entry: "rows/rows.as.ts" },
};

const COMPILER_FLAGS = [
  ...["--noAssert", "--runtime", "stub", "--use", "abort=", "--enable", "threads,simd", "--debug"],
  ...["--importMemory", "--noExportMemory", "--sharedMemory", "--maximumMemory", "65535"],
  // Vectors pass only between the kernel's own files, which the compiler takes for the host.
  ...["--disableWarning", "112"],
];

/** Accessors and other small functions are inlined. The stages stay functions, each with the registers to itself. */
const LARGEST_INLINED = 120;

const LINK = /^(?:import|export) \{([^}]*)\} from "([^"]+)";$/gm;

/**
 * Joins the modules into one function, so that each instance has arrays and variables of its own, which V8 treats as
 * constants. Two files that declare one name are a syntax error there.
 */
function linkJavaScript(file) {
  const bodies = new Map();
  const add = (path) => {
    if (bodies.has(path)) return;
    const code = read(path);
    for (const [, , target] of code.matchAll(LINK)) add(resolve(dirname(path), target));
    bodies.set(path, code.replace(LINK, "").replace(/^export (\{\};)?/gm, ""));
  };
  const entry = join(BUILT, file);
  add(entry);
  const exported = [...read(entry).matchAll(LINK)].map(([, names]) => names.replace(/,\s*$/, "").trim());
  const sizes = [...read(join(SOURCE, dirname(file), "sizes.ts")).matchAll(/declare const (\w+)/g)].map(
    ([, name]) => name,
  );
  const body = [`const { ${sizes.join(", ")} } = sizes;`, ...bodies.values(), `return { ${exported.join(", ")} };`];
  writeFileSync(
    join(dirname(entry), "linked.js"),
    `export function instantiate(host, sizes) {{\n${body.join("\n")}\n}}\n`,
  );
}

/** Apart from compiling, since the compiler would bring its own rules for inlining. */
async function optimise(bytes, largestInlined) {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const features = [
    "Atomics",
    "SIMD128",
    "NontrappingFPToInt",
    "SignExt",
    "BulkMemory",
    "BulkMemoryOpt",
    "MutableGlobals",
  ];
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  // Profiles then name the functions.
  binaryen.setDebugInfo(true);
  binaryen.setFlexibleInlineMaxSize(largestInlined);
  binaryen.setOneCallerInlineMaxSize(0);
  binaryen.setAllowInliningFunctionsWithLoops(false);
  const module = binaryen.readBinary(bytes);
  module.setFeatures(features.reduce((all, name) => all | binaryen.Features[name], 0));
  module.optimize();
  return module.emitBinary();
}

async function compile(name, { entry, variant, largestInlined = LARGEST_INLINED }, folder) {
  const { default: asc } = await import("assemblyscript/asc");
  const readFile = (file) => {
    if (file.endsWith("variant.ts")) return variant;
    const twin = join(SOURCE, file.replace(/\.ts$/, ".as.ts"));
    const path = existsSync(twin) ? twin : join(SOURCE, file);
    // AssemblyScript imports types like values, and names a file without its ending.
    const respell = (line) => line.replaceAll("type ", "").replace('.js"', '"');
    return existsSync(path) ? read(path).replace(/^(import|export)( type)? \{[^;]*;/gm, respell) : null;
  };
  const output = join(folder, `${name}.wasm`);
  const flags = [entry, "--outFile", output, ...COMPILER_FLAGS];
  const { error, stderr } = await asc.main(flags, { readFile });
  if (error || stderr.toString()) throw new Error(`${name}: ${stderr}`);
  writeFileSync(output, await optimise(readFileSync(output), largestInlined));
}

/** Compiling takes seconds and every test run builds, so the modules are kept under a hash of all that they depend on. */
async function compileWebAssembly() {
  const hash = createHash("sha256").update(read(fileURLToPath(import.meta.url)));
  hash.update(read(fileURLToPath(import.meta.resolve("assemblyscript/package.json"))));
  for (const file of readdirSync(SOURCE, { recursive: true }).sort()) {
    if (file.endsWith(".ts")) hash.update(read(join(SOURCE, file)));
  }
  const cached = fromRoot(`node_modules/.cache/kernel-${hash.digest("hex").slice(0, 16)}`);
  if (!existsSync(cached)) {
    const unfinished = `${cached}-${process.pid}`;
    mkdirSync(unfinished, { recursive: true });
    for (const [name, module] of Object.entries(MODULES)) await compile(name, module, unfinished);
    if (!existsSync(cached)) renameSync(unfinished, cached);
  }
  cpSync(cached, BUILT, { recursive: true });
}

linkJavaScript("kernel.js");
linkJavaScript("generator/generator.js");
linkJavaScript("hierarchy/hierarchy.js");
await compileWebAssembly();
