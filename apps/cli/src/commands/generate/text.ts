// A generated scenario as somebody would write it: in megahertz, with a line for each request.
import type { Band, Scenario } from '@tuneplan/model';
import { Document, isSeq, visit } from 'yaml';

function inMegahertz({ system, options, tracks, surveys }: Scenario): Record<string, unknown> {
  const frequency = (hertz: number): number => hertz / 1e6;
  const band = (ends: Band): number[] => ends.map(frequency);
  return {
    version: 1,
    unit: 'MHz',
    system: {
      ...system,
      receiverTypes: system.receiverTypes.map(({ id, range, perNode, shapes }) => ({
        id,
        range: band(range),
        perNode: perNode[0],
        shapes: shapes.map((shape) =>
          'width' in shape ? { width: band(shape.width) } : { bands: shape.bands.map(band) },
        ),
      })),
    },
    options: { planLength: options.planLength, surveyStep: frequency(options.surveyStep) },
    surveys: surveys.map((survey) => ({
      id: survey.id,
      band: band(survey.band),
      rate: survey.rate,
    })),
    tracks: tracks.map(({ id, rate, emitters }) => ({
      id,
      rate,
      emitters: emitters.map((emitter) => ({
        band: band(emitter.band),
        maxBandwidth: emitter.maxBandwidth && frequency(emitter.maxBandwidth),
      })),
    })),
  };
}

function jsonLines(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const lines = Array.isArray(value)
    ? value.map((entry) => JSON.stringify(entry))
    : Object.entries(value).map(([key, entry]) => `"${key}": ${jsonLines(entry, inner)}`);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return lines.length === 0
    ? open + close
    : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}

function yamlLines(value: unknown): string {
  const document = new Document(value);
  visit(document, {
    Map(_, node, path) {
      node.flow = path.some(isSeq);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false }).trimEnd();
}

export function scenarioText(scenario: Scenario, format: 'json' | 'yaml'): string {
  return (format === 'json' ? jsonLines : yamlLines)(inMegahertz(scenario));
}
