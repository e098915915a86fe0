// V8's optimiser would spend longer on the parser than the parser runs on a small program. It would hold up the program's own
// code meanwhile, and a process waits for it before it ends. So the command turns it off while it reads such a program.
// The flag belongs to the whole process, which is why the library leaves it alone.
import { setFlagsFromString } from "node:v8";

/** It must be allowed again before a worker starts, since saved bytecode is good only under the flags that it was made with. */
export const allowOptimiser = (isAllowed: boolean): void =>
  setFlagsFromString(`--turbo-filter=${isAllowed ? "*" : "~"}`);
