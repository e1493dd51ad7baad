/** Judges a binary STL as a slicer does: by its float32 corners alone. It shares no code with the writer. */
export function checkSolid(stl: Uint8Array): { faults: string[]; volume: number } {
  const view = new DataView(stl.buffer, stl.byteOffset, stl.length);
  const numbers = new Map<string, number>();
  // For each vertex, the far edge of each facet round it.
  const fans: Map<number, number>[] = [];
  const faults = new Set<string>();
  let volume = 0;
  for (let at = 84; at < stl.length; at += 50) {
    const corners = [12, 24, 36].map((start) => [0, 4, 8].map((k) => view.getFloat32(at + start + k, true)));
    const [a, b, c] = corners;
    volume +=
      a.reduce((sum, x, k) => sum + x * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]), 0) / 6;
    const vertices = corners.map((corner) => {
      const name = corner.join();
      if (!numbers.has(name)) numbers.set(name, fans.push(new Map()) - 1);
      return numbers.get(name) ?? 0;
    });
    if (new Set(vertices).size < 3) faults.add('a facet has two equal corners');
    vertices.forEach((vertex, k) => {
      if (fans[vertex].has(vertices[(k + 1) % 3])) faults.add('an edge is used twice in one direction');
      fans[vertex].set(vertices[(k + 1) % 3], vertices[(k + 2) % 3]);
    });
  }
  fans.forEach((fan, vertex) => {
    for (const other of fan.keys()) if (!fans[other].has(vertex)) faults.add('an edge is open');
    const met = new Set<number>();
    for (let next = fan.keys().next().value; next !== undefined && !met.has(next); next = fan.get(next)) met.add(next);
    if (met.size !== fan.size) faults.add('the facets round a vertex are not one fan');
  });
  if (fans.length === 0) faults.add('it is empty');
  return { faults: [...faults], volume };
}
