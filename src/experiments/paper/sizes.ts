/** How much work each experiment does. The names within are those of the flags of `bench`. */
export interface Size {
  readonly throughput: { readonly prefill: number; readonly seconds: number; readonly repeat: number };
  readonly table: QualitySize;
  /** For the other experiments on quality. */
  readonly quality: QualitySize;
  /** The paper's Figure 8 has fewer deletions than the rest. Our additions take its size. */
  readonly rivalQuality: QualitySize;
  readonly solves: number;
  /** The nodes of the two hyperbolic graphs. */
  readonly hyperbolic: readonly [string, string];
}

interface QualitySize {
  readonly prefill: number;
  readonly deletions: number;
}

const PAPER_QUALITY = { prefill: 1e6, deletions: 1e7 };
const TRIAL_QUALITY = { prefill: 2000, deletions: 10_000 };

/**
 * `small` divides the prefill and the length of a run by the same factor: a queue behaves differently once the deletions
 * have used up the small keys of its prefill. Table 1 shrinks least, since its largest errors need a large queue.
 */
export const SIZES = {
  trial: {
    throughput: { prefill: 2000, seconds: 0.005, repeat: 2 },
    table: TRIAL_QUALITY,
    quality: TRIAL_QUALITY,
    rivalQuality: TRIAL_QUALITY,
    solves: 2,
    hyperbolic: ["2^10", "2^12"],
  },
  small: {
    throughput: { prefill: 1e5, seconds: 0.3, repeat: 3 },
    table: { prefill: 3e5, deletions: 3e6 },
    quality: { prefill: 1e5, deletions: 1e6 },
    rivalQuality: { prefill: 2e5, deletions: 2e5 },
    solves: 5,
    hyperbolic: ["2^16", "2^18"],
  },
  full: {
    throughput: { prefill: 1e6, seconds: 3, repeat: 5 },
    table: PAPER_QUALITY,
    quality: PAPER_QUALITY,
    rivalQuality: { prefill: 1e6, deletions: 1e6 },
    solves: 5,
    hyperbolic: ["2^20", "2^22"],
  },
} satisfies Record<string, Size>;
