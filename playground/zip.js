// Packs a few small texts into a ZIP archive, without compression.

const VERSION = 20;
const HAS_UTF8_NAME = 0x800;
const [ENTRY, DIRECTORY_ENTRY, DIRECTORY_END] = [0x04034b50, 0x02014b50, 0x06054b50];

/**
 * @param {[string, string][]} files Each path, with its text.
 * @returns {Blob}
 */
export function zip(files) {
  let [entries, directory] = [new Blob(), new Blob()];
  for (const file of files) {
    const [name, data] = file.map((text) => new TextEncoder().encode(text));
    const facts = [
      shorts(VERSION, HAS_UTF8_NAME, 0, ...dosTime(new Date())),
      longs(crc32(data), data.length, data.length),
      shorts(name.length, 0),
    ];
    const listing = [longs(DIRECTORY_ENTRY), shorts(VERSION), ...facts, shorts(0, 0, 0), longs(0, entries.size), name];
    directory = new Blob([directory, ...listing]);
    entries = new Blob([entries, longs(ENTRY), ...facts, name, data]);
  }
  const end = [longs(DIRECTORY_END), shorts(0, 0, files.length, files.length), longs(directory.size, entries.size), shorts(0)];
  return new Blob([entries, directory, ...end]);
}

/** @param {...number} numbers */
function shorts(...numbers) {
  return new Uint8Array(numbers.flatMap((number) => [number & 0xff, (number >>> 8) & 0xff]));
}

/** @param {...number} numbers */
function longs(...numbers) {
  return shorts(...numbers.flatMap((number) => [number & 0xffff, number >>> 16]));
}

/** @param {Date} now */
function dosTime(now) {
  return [
    (now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >> 1),
    ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate(),
  ];
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
