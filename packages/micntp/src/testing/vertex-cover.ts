import type { Instance } from '../instance/instance.js';

/** Vertex v, counting from 0, becomes a cover at the point v, and an edge a target of two points. */
export function fromVertexCover(
  vertexCount: number,
  edges: readonly (readonly [number, number])[],
): Instance {
  return {
    separable: true,
    covers: Array.from({ length: vertexCount }, (_, v) => ({ id: `v${v}`, intervals: [[v, v]] })),
    targets: edges.map((ends, edge) => ({ id: `e${edge}`, intervals: ends.map((v) => [v, v]) })),
  };
}
