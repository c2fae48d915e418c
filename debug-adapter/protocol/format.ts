// How the adapter's sentences and the panels write numbers.

export function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? one : many}`;
}

function inUnits(value: number, step: number, units: string[]): string {
  let unit = 0;
  while (Math.abs(value) >= step ** (unit + 1) && unit < units.length - 1) unit++;
  const scaled = value / step ** unit;
  return `${scaled >= 100 ? Math.round(scaled) : Number(scaled.toPrecision(3))} ${units[unit]}`;
}

export function byteSize(bytes: number): string {
  return inUnits(bytes, 1024, ['B', 'KiB', 'MiB', 'GiB', 'TiB']);
}

export function duration(nanoseconds: number): string {
  return inUnits(nanoseconds, 1000, ['ns', 'µs', 'ms', 's']);
}
