import { beforeAll, describe, expect, it } from 'vitest';
import { ARCHITECTURES } from '../../toolchain';
import { type BootedTopic, casesIn, failureOf, sourcesIn, Topic } from './runner';

describe.each(ARCHITECTURES)('%s', (arch) => {
  describe.each(sourcesIn('cases', arch))('%s', (file) => {
    const machines = new Map<number, BootedTopic>();
    let topic: Topic;

    beforeAll(async () => {
      topic = await Topic.build(file, arch);
      return () => machines.clear();
    });

    function machineWith(cpus: number): BootedTopic {
      if (!machines.has(cpus)) machines.set(cpus, topic.boot({ cpus }));
      return machines.get(cpus)!;
    }

    for (const { name, cpuCounts } of casesIn(file)) {
      it(name.replaceAll('_', ' '), () => {
        // The scheduler is the same on both architectures, so aarch64 gets only the larger machine.
        for (const cpus of arch === 'x86_64' ? cpuCounts : cpuCounts.slice(-1)) {
          expect(failureOf(machineWith(cpus).run(name)), `on ${cpus} CPUs`).toBeUndefined();
        }
      });
    }
  });
});
