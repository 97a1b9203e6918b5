/** What happens to one server. */
export type ServerEvent =
  /** `radio` is the tuner or the device, if the server names it. */
  | { readonly event: 'connected'; readonly sampleRate: number; readonly radio?: string }
  /** Its stream is late or uneven, so the check before its samples are used takes longer. */
  | { readonly event: 'measuring' }
  | { readonly event: 'tuned'; readonly center: number }
  /** Its server says that samples are missing. The stay ends there, and the stream starts again. */
  | { readonly event: 'gap'; readonly reason: string }
  | { readonly event: 'lost'; readonly reason: string }
  /** Its samples come so much later than their count implies, from a backlog or a loss. */
  | { readonly event: 'behind'; readonly lagMs: number }
  | { readonly event: 'caught-up' };

export type ReceptionEvent =
  | (ServerEvent & { readonly receiver: number })
  /** The process stood still, and the slots that passed were not played. */
  | { readonly event: 'late'; readonly skipped: number }
  /** The consumers did not keep up, and were not given so many milliseconds of samples. */
  | { readonly event: 'overloaded'; readonly droppedMs: number }
  /** A stay was made longer to get true samples, and the plan goes on so many slots later. */
  | { readonly event: 'slipped'; readonly slots: number };
