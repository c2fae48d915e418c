/** Mixes one 32-bit word into a running hash. It detects divergence; it resists no attacker. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  const folded = Math.imul(product ^ (product >>> 15), 0x85ebca77);
  return ((folded ^ (folded >>> 13)) + 0x632be5ab) | 0;
}

export function hashWords(words: Int32Array, hash = 0): number {
  for (let index = 0; index < words.length; index++) hash = mix(hash, words[index]);
  return hash;
}

export function hashText(text: string, hash = 0): number {
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}
