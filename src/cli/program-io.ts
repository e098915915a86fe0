import type { Listener } from "../experiments/workers.js";
import { terminal } from "./output.js";

/** Does some work in which a program may read standard input. */
export async function withProgramIo<T>(work: (listener: Listener) => Promise<T>): Promise<T> {
  let input: AsyncGenerator<string, undefined> | undefined;
  const onAsk = async (): Promise<string | undefined> => {
    input ??= (await import("./lines.js")).entries();
    return (await input.next()).value;
  };
  try {
    return await work({ ...terminal, onAsk });
  } finally {
    await input?.return(undefined);
  }
}
