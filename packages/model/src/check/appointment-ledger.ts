// Counts the appointments that lie wholly in a run, and those of them that were kept.
import { Diary, hasAppointments, slotsOf, type Appointment } from '../appointments/diary.js';
import type { ReceiverType, Scenario } from '../scenario/types.js';

/** For how many slots, up to the present one, every node has had one configuration that sees a track. */
type HeldFor = (id: string, type: ReceiverType) => number;

export class AppointmentLedger {
  /** Undefined until a run has had an appointment to ask about. */
  tally?: { kept: number; missed: number };
  private scenario?: Scenario;
  private diary?: Diary;
  /** Those that were under way when they were first asked for. */
  private tooLate = new Set<string>();

  /** Takes these as the requests from `slot` on. */
  follow(scenario: Scenario, slot: number): void {
    if (scenario === this.scenario) return;
    this.scenario = scenario;
    const before =
      this.diary?.before((slot + this.longestSettling(scenario)) * scenario.system.slotMs) ?? [];
    this.diary = hasAppointments(scenario)
      ? new Diary(scenario, slot * scenario.system.slotMs)
      : undefined;
    if (this.diary) this.tally ??= { kept: 0, missed: 0 };
    const known = new Set(before.filter((each) => !this.tooLate.has(keyOf(each))).map(keyOf));
    const begun =
      this.diary?.before((slot + this.longestSettling(scenario)) * scenario.system.slotMs) ?? [];
    this.tooLate = new Set(
      begun
        .filter((each) => !known.has(keyOf(each)) && this.latestFirstSlot(each) < slot)
        .map(keyOf),
    );
  }

  /** Judges those whose last slot this is. */
  endSlot(slot: number, heldFor: HeldFor, isServable: (id: string) => boolean): void {
    const { diary, tally, scenario } = this;
    if (!diary || !tally || !scenario) return;
    const { slotMs, receiverTypes } = scenario.system;
    for (const appointment of diary.advance((slot + 1 + 1e-6) * slotMs)) {
      if (this.tooLate.delete(keyOf(appointment)) || !isServable(appointment.id)) continue;
      const isKept = receiverTypes.some(
        (type) => heldFor(appointment.id, type) > slot - slotsOf(appointment, type, slotMs)[0],
      );
      tally[isKept ? 'kept' : 'missed']++;
    }
  }

  private longestSettling({ system }: Scenario): number {
    const first = (type: ReceiverType): number =>
      slotsOf({ fromMs: 0, toMs: 0 }, type, system.slotMs)[0];
    return 1 - Math.min(...system.receiverTypes.map(first));
  }

  /** On the quickest of the types whose range holds one of its track's emitters. */
  private latestFirstSlot(appointment: Appointment): number {
    const { tracks, system } = this.scenario as Scenario;
    const { emitters = [] } = tracks.find(({ id }) => id === appointment.id) ?? {};
    const able = system.receiverTypes.filter(({ range }) =>
      emitters.some(({ band }) => range[0] <= band[0] && band[1] <= range[1]),
    );
    return Math.max(...able.map((type) => slotsOf(appointment, type, system.slotMs)[0]));
  }
}

function keyOf({ id, fromMs, toMs }: Appointment): string {
  return `${fromMs} ${toMs} ${id}`;
}
