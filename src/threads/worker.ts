import { MqssspError } from "../errors/errors.js";
import { requireDependency } from "./host/built-files.js";
import { builtUrl, type Movable, type TaskReply, type TaskRequest } from "./task.js";

type TaskModule = Record<string, (input: unknown) => unknown>;

const modules = new Map<string, TaskModule>();

function replyWith(outputs: unknown[]): TaskReply {
  const buffers = outputs.flatMap((output) => (output as Movable | undefined)?.movedBuffers ?? []);
  if (buffers.length === 0) return { outputs };
  const { move, transferableSymbol, valueSymbol } = requireDependency<typeof import("piscina")>("piscina");
  return move({ [transferableSymbol]: buffers, [valueSymbol]: { outputs } } as never) as never;
}

export default async function runTask({ module: path, name, inputs }: TaskRequest): Promise<TaskReply> {
  const module: TaskModule = modules.get(path) ?? (await import(builtUrl(path)));
  modules.set(path, module);
  try {
    const outputs: unknown[] = [];
    for (const input of inputs) outputs.push(await module[name](input));
    return replyWith(outputs);
  } catch (error) {
    if (error instanceof MqssspError) return { code: error.code, message: error.message };
    throw error;
  }
}
