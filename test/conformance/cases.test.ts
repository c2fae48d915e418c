import { beforeAll, describe, expect, it } from 'vitest';

import { ARCHITECTURES } from '../../toolchain';
import { type BootedTopic, casesIn, failureOf, sourcesIn, Topic } from './runner';

describe.each(ARCHITECTURES)('%s', (arch) => {
  describe.each(sourcesIn('cases', arch))('%s', (file) => {
    const machines = new Map<number, BootedTopic>();

    beforeAll(async () => {
      const topic = await Topic.build(file, arch);
      for (const cpus of [1, 4]) machines.set(cpus, topic.boot({ cpus }));
      return () => machines.clear();
    });

    for (const { name, cpuCounts } of casesIn(file)) {
      it(name.replaceAll('_', ' '), () => {
        for (const cpus of cpuCounts) {
          expect(failureOf(machines.get(cpus)!.run(name)), `on ${cpus} CPUs`).toBeUndefined();
        }
      });
    }
  });
});
