/** The input is fine, but the answer cannot be had: too little memory, no convergence, instability. */
export class OutOfReachError extends Error {
  override readonly name: string = "OutOfReachError";
}
