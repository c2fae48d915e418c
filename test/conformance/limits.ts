/** The cases of observed/limits.c that take a size, each with its full size and what that counts. */
export const LIMITS = [
  { name: 'caps_copied_and_revoked', size: 131_072, unit: 'caps' },
  { name: 'nested_cnodes_destroyed', size: 10_000, unit: 'CNodes' },
  { name: 'cycle_of_cnodes_revoked', size: 10_000, unit: 'CNodes' },
  { name: 'nested_untypeds_revoked', size: 10_000, unit: 'untypeds' },
  { name: 'threads_waiting_and_destroyed', size: 10_000, unit: 'threads' },
  { name: 'pages_scattered_over_the_largest_mo', size: 2_000, unit: 'pages' },
  { name: 'one_area_cut_into_pieces', size: 10_000, unit: 'areas' },
  { name: 'chain_of_clones', size: 10_000, unit: 'clones' },
  { name: 'one_page_cloned_to_many_places', size: 10_000, unit: 'mappings' },
];

/** Enough RAM for the largest global slot array. What the guest leaves alone costs nothing. */
export const LARGE_MACHINE = { cpus: 4, memoryMiB: 2304 };
