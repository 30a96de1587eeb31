/** How far a long job has come. */
export interface Progress {
  /** What is being done, such as "reading" or "sorting arcs". */
  readonly stage: string;
  readonly done: number;
  /** In the unit of `done`. Absent where it cannot be known, as on standard input. */
  readonly total?: number;
}

/** The options that every long job takes. */
export interface JobOptions {
  /** Stops the job, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}
