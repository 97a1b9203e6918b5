// The structure of a scenario as people write it. What depends on more than one field is
// checked while it is resolved.
import * as z from 'zod';
import {
  frequencySchema,
  bandSchema,
  durationSchema,
  idSchema,
  rateSchema,
} from '../internal/fields.js';
import { UNITS } from '../frequency.js';
import { GREATEST_PPM } from '../preset-hardware.js';
import { PRESETS, type PresetName } from '../presets.js';

const priority = z.number().min(1e-9).max(1e9).optional().describe('A weight; the default is 1.');
const timing = {
  dwell: durationSchema.optional().describe('How long a look must last without a break.'),
  every: durationSchema.optional().describe('A deadline: the longest time between two looks.'),
};
const count = z.int().min(0);

const shape = z.strictObject({
  width: bandSchema.optional().describe('One band of any width from the first to the second.'),
  bands: z.array(bandSchema).min(1).optional().describe('Fixed bands, as offsets from the centre.'),
});

const receiverType = z.strictObject({
  id: idSchema,
  perNode: z
    .union([count, z.array(count)], {
      error: 'a whole number of 0 or more, or a list with one for each node',
    })
    .describe('How many receivers of this type each node has.'),
  range: bandSchema.optional().describe('Every band lies inside this.'),
  holes: z.array(bandSchema).optional().describe('Parts of the range that cannot be reached.'),
  shapes: z.array(shape).min(1).optional(),
  tuningStep: frequencySchema
    .optional()
    .describe('Centres are multiples of this; 1 Hz by default.'),
  preset: z
    .enum(Object.keys(PRESETS) as PresetName[])
    .optional()
    .describe('A known radio, in place of range and shapes.'),
  sampleRate: frequencySchema.optional(),
  usable: z.number().positive().max(1).optional().describe('The usable share of the sample rate.'),
  dcGuard: frequencySchema.optional().describe('How far to each side of the centre is not heard.'),
  ppm: z
    .number()
    .min(-GREATEST_PPM)
    .max(GREATEST_PPM)
    .optional()
    .describe("The correction for its clock's error, in parts per million."),
  settle: durationSchema.optional().describe('How long it is deaf after a retune.'),
});

export const systemSchema = z.strictObject({
  nodes: z.int().min(1).describe('The number of sensor nodes, which are numbered from 0.'),
  slotMs: z.number().positive().describe('The length of a slot in milliseconds.'),
  receiverTypes: z.array(receiverType).min(1),
});

export const optionsSchema = z.strictObject({
  planLength: z.int().min(1).optional().describe('Slots in a plan; 20 by default.'),
  discount: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe('What a past plan still counts; 0.99 by default.'),
  predictionSteps: z.int().min(1).optional().describe('How many slots ahead gains are predicted.'),
  surveyStep: frequencySchema.optional().describe('The width of a sub-survey.'),
  trackShare: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("The tracks' part of the score's weight, 0.5 by default. Surveys have the rest."),
});

const moment = z.string({ error: 'a duration such as "90 s", or a date and time with its offset' });

const appointment = z.strictObject({
  from: moment.optional().describe('A duration after the start of slot 0, or a date and time.'),
  to: moment.optional(),
  for: durationSchema.optional().describe('In place of to: how long it lasts.'),
  repeat: durationSchema.optional().describe('How long after each start the next one is.'),
  cron: z.string().optional().describe('In place of from: a cron pattern of its starts.'),
  zone: z.string().optional().describe("The pattern's IANA time zone; UTC by default."),
  priority: priority.describe("What keeping it is worth; by default the track's priority."),
});

const track = z.strictObject({
  id: idSchema,
  emitters: z
    .array(
      z.strictObject({
        band: bandSchema,
        maxBandwidth: frequencySchema.optional().describe('The widest band that can measure it.'),
      }),
    )
    .min(1),
  rate: rateSchema.optional(),
  maxRate: rateSchema.optional().describe('In place of rate: the most that its gain can earn it.'),
  gain: z
    .strictObject({ now: z.number(), ifMeasured: z.number(), ifMissed: z.number() })
    .optional()
    .describe('The information gain now, and its change in a slot with and without a measurement.'),
  priority,
  ...timing,
  at: z.array(appointment).optional().describe('The times through which it should be heard.'),
});

const survey = z.strictObject({
  id: idSchema,
  band: bandSchema,
  rate: rateSchema.optional(),
  priority,
  ...timing,
});

const user = z.strictObject({
  id: idSchema,
  bands: z.array(bandSchema).min(1),
  nodes: z.array(count).min(1),
  slots: z
    .tuple([count, count], { error: '[first, last]' })
    .describe('The first and the last slot, counted from the start of the run.'),
});

const noise = z.strictObject({ id: idSchema, band: bandSchema });

// YAML gives null for a key whose entries have all been commented out.
export const requestsSchema = z.strictObject({
  tracks: z.array(track).nullish().describe('Targets to measure from every node at once.'),
  surveys: z.array(survey).nullish().describe('Bands to revisit from any node.'),
  users: z.array(user).nullish().describe('Exact tunings that must be obeyed.'),
  noise: z.array(noise).nullish().describe('Bands that no receiver may overlap.'),
});

export const scenarioSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1),
    unit: z.enum(UNITS).describe('The unit of every frequency that has none of its own.'),
    start: z
      .string({ error: 'a date and time with its offset' })
      .optional()
      .describe('The date and time of slot 0, with its offset.'),
    system: systemSchema,
    options: optionsSchema.nullish(),
    ...requestsSchema.shape,
  })
  .meta({ title: 'tuneplan scenario, version 1' });
