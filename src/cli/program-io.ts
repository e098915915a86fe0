import type { TerminalInput } from "../core/host.js";
import type { Listener } from "../host/workers.js";
import { terminal } from "./output.js";

/** Does some work in which a program may read standard input. */
export async function withProgramIo<T>(work: (listener: Listener) => Promise<T>): Promise<T> {
  let input: AsyncGenerator<string, undefined> | undefined;
  const onAsk = async (): Promise<TerminalInput | undefined> => {
    input ??= (await import("./repl/lines.js")).entries();
    const { value: text } = await input.next();
    return text === undefined ? undefined : { text };
  };
  try {
    return await work({ ...terminal, onAsk });
  } finally {
    await input?.return(undefined);
  }
}
