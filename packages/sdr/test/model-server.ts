// An rtl_tcp server and its network on a virtual clock. Each byte says what the tuner was on when
// its sample was taken, so a wrong attribution is plain to see.
import { Attribution } from '../src/reception/attribution.js';
import { headStartMs } from '../src/rtl-tcp/stream-check.js';

const BLOCK = 131_072;
const UNSETTLED = 255;
const markOf = (stay) => stay % UNSETTLED;
const block = new Uint8Array(2 * BLOCK);

/** When something that is due at `time` happens, given `[from, length]` in which nothing does. */
function after(stalls, time) {
  const stall = stalls.find(([from, length]) => time >= from && time < from + length);
  return stall ? after(stalls, stall[0] + stall[1]) : time;
}

/**
 * Plays stays of the given lengths. Gives for each the milliseconds of samples delivered, those that
 * the server took while settled there, and how many runs held a sample of anything else.
 */
export function play({
  stayLengths,
  rate = 2_400_000,
  ppm = 0,
  settleMs = Math.ceil((1000 * BLOCK) / rate) + 5,
  lockMs = 5,
  neededMs = 50,
  /** When sampling starts. Below zero, the server had samples in store. */
  startMs = 1,
  /** The rate of the first 10 ms of samples. */
  oldRate = undefined,
  /** The delay of a block that is full at a time. */
  delayAt = () => 1,
  isLost = () => false,
  clientStalls = [],
  /** Neither samples nor commands get through. */
  outages = [],
  /** It neither obeys nor sends, but what it has sent is still on its way. */
  serverStalls = [],
  /** Whether a block is all made at once, on the centre that holds at its start or at its end. */
  latch = undefined,
  pieceBytes = 65_537,
}) {
  const sent = [2];
  for (const length of stayLengths) sent.push(after(clientStalls, sent.at(-1) + length));
  const applied = sent.map((time) => after(serverStalls, after(outages, time)));
  const results = stayLengths.map((_, stay) => ({
    trueMs: 0,
    possibleMs: Math.max(0, sent[stay + 1] - sent[stay] - settleMs),
    ghosts: 0,
    samples: 0,
    ends: 0,
    /** From the retune until the first sample that was delivered. */
    deafMs: NaN,
  }));
  const attribution = new Attribution(rate, oldRate ? -headStartMs(rate, 10) : 0, {
    take({ stay, time, offset, data }) {
      const result = results[stay.center];
      if (offset === 0) result.deafMs = time + startMs - sent[stay.center];
      if (offset !== result.samples || result.ends > 0) throw new Error('runs out of order');
      // Marks change in order, so the two ends vouch for all between.
      if (data[0] !== markOf(stay.center) || data.at(-1) !== markOf(stay.center)) result.ghosts++;
      result.samples += data.length / 2;
      result.trueMs = (1000 * result.samples) / rate;
    },
    endStay: (stay) => results[stay.center].ends++,
  });

  const blockMs = (1000 * BLOCK) / (rate * (1 + ppm / 1e6));
  const stayAt = (time) => applied.findLastIndex((from) => from <= time);
  function fill(from) {
    const byteAt = (time) => 2 * Math.max(0, Math.ceil(((time - from) / blockMs) * BLOCK));
    const [first, last] = [stayAt(from), stayAt(from + blockMs)];
    if (latch) return block.fill(markOf(latch === 'start' ? first : last));
    if (first < 0) block.fill(UNSETTLED);
    for (let stay = Math.max(0, first); stay <= last; stay++) {
      block.fill(UNSETTLED, byteAt(applied[stay]), byteAt(applied[stay] + lockMs));
      block.fill(markOf(stay), byteAt(applied[stay] + lockMs));
    }
  }

  let [next, arrival] = [0, 0];
  for (let index = 0; arrival < sent.at(-1) + 500; index++) {
    const full = startMs + 10 * (1 - (oldRate ?? rate) / rate) + (index + 1) * blockMs;
    if (isLost(index)) continue;
    arrival = after(
      clientStalls,
      after(outages, Math.max(arrival, after(serverStalls, full) + delayAt(full))),
    );
    for (; sent[next] <= arrival; next++) {
      attribution.leave(sent[next]);
      if (next < stayLengths.length)
        attribution.enter({ center: next }, sent[next], { settleMs, neededMs });
    }
    fill(full - blockMs);
    for (let at = 0; at < block.length; at += pieceBytes)
      attribution.receive(block.subarray(at, at + pieceBytes), arrival);
  }
  attribution.close();
  return results;
}
