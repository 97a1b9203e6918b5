import { quote } from '@tuneplan/documents';
import { formatFrequency, type Band, type Scenario, type Track } from '@tuneplan/model';

/** Plans whose tracks can be replaced. A planner of `@tuneplan/planner` is one. */
export interface ChangeablePlans {
  /** In hertz, as when it was made from a resolved scenario. */
  readonly scenario: Scenario;
  readonly unservable: readonly unknown[];
  readonly givenUp: readonly unknown[];
  put(requests: { readonly tracks: readonly Track[] }): unknown;
}

/** What a track's decoder listens to. */
export interface DecoderWidth {
  readonly id: string;
  readonly width: number;
  /** The middle of it. By default that of each emitter. */
  readonly frequency?: number;
}

/** A receiver samples about this share of its rate beyond each edge of its usable band. */
const ROLL_OFF_SHARE = 0.05;

/** Widens tracks in the plans, so that each window that serves one holds all that its decoder hears. */
export class WidthPlanner {
  private readonly asked: ReadonlyMap<string, Track>;
  private readonly slack: number;

  /** @param sampleRates Those of the receivers. */
  constructor(
    private readonly plans: ChangeablePlans,
    sampleRates: readonly number[],
  ) {
    this.asked = new Map(plans.scenario.tracks.map((track) => [track.id, track]));
    this.slack = ROLL_OFF_SHARE * Math.min(...sampleRates);
  }

  /**
   * Plans for a width, in place of any earlier one of that track. If that would make a request
   * unservable or cost a deadline, the track is planned as it was at first, and this gives why.
   */
  hold({ id, width, frequency }: DecoderWidth): string | undefined {
    const track = this.asked.get(id);
    if (!track) return `there is no track ${quote(id)}`;
    const emitters = track.emitters.map((emitter) => {
      const [low, high] = emitter.band;
      const middle = frequency ?? (low + high) / 2;
      const [from, to] = [Math.floor(middle - width / 2), Math.ceil(middle + width / 2)];
      // What the roll-off holds anyway is not worth a plan that has less choice.
      const isHeld = from >= low - this.slack && to <= high + this.slack;
      if (isHeld || middle < low || middle > high) return emitter;
      return { ...emitter, band: [Math.max(0, Math.min(low, from)), Math.max(high, to)] as Band };
    });
    this.replace(track);
    const { plans } = this;
    const [unservable, givenUp] = [plans.unservable.length, plans.givenUp.length];
    this.replace({ ...track, emitters });
    const all = `all ${formatFrequency(Math.round(width))} of it`;
    const reason =
      plans.unservable.length > unservable
        ? `no window holds ${all}`
        : plans.givenUp.length > givenUp
          ? `a deadline would be lost to hold ${all}`
          : undefined;
    if (reason) this.replace(track);
    return reason;
  }

  /** A change makes the planner start over, so none is made for nothing. */
  private replace(track: Track): void {
    const bandsOf = (one?: Track): string | undefined =>
      one?.emitters.map(({ band }) => band).join();
    const present = this.plans.scenario.tracks.find(({ id }) => id === track.id);
    if (bandsOf(present) !== bandsOf(track)) this.plans.put({ tracks: [track] });
  }
}
