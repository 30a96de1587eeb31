import { MqssspError } from "../errors/errors.js";
import { builtUrl, type TaskReply, type TaskRequest } from "./task.js";

type TaskModule = Record<string, (input: unknown) => unknown>;

const modules = new Map<string, TaskModule>();

export default async function runTask({ module: path, name, inputs }: TaskRequest): Promise<TaskReply> {
  const module: TaskModule = modules.get(path) ?? (await import(builtUrl(path)));
  modules.set(path, module);
  try {
    const outputs: unknown[] = [];
    for (const input of inputs) outputs.push(await module[name](input));
    return { outputs };
  } catch (error) {
    if (error instanceof MqssspError) return { code: error.code, message: error.message };
    throw error;
  }
}
