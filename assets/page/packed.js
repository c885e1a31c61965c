// Reads what viz/packing.py has packed.

/** Return the data in the ArrayBuffer that `joined` made, with an ArrayBuffer for each of its runs of bytes. */
export function parted(whole) {
  const start = new Uint8Array(whole).indexOf(10) + 1;
  const line = new TextDecoder().decode(whole.slice(0, start));
  return JSON.parse(line, (key, value) => (Array.isArray(value?.bytes) ? whole.slice(...value.bytes.map((at) => start + at)) : value));
}

/** Return the data in a stream of the bytes that `packed` made. */
export async function unpacked(stream) {
  return parted(await new Response(stream.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
}
