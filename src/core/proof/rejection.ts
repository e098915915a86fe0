// How a kernel says no. Both kernels use it, so that the pipeline can tell a rejected proof from a fault of our own.

/** Thrown when a kernel does not accept a certificate, or cannot state a law. The reason is a clause in lower case. */
export class Rejection {
  constructor(readonly reason: string) {}
}

export function reject(reason: string): never {
  throw new Rejection(reason);
}

export function demand(condition: unknown, reason: string): asserts condition {
  if (!condition) reject(reason);
}
