import { expect, test } from 'vitest';
import { kernite, writeProject } from '../support/guest';

const SERVER = `#include <trona.h>
static int *nowhere;
static int handle(struct trona_request *request) {
    return request->msg.label == 1 ? *nowhere : TRONA_OK;
}
int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
`;

const CLIENT = `#include <stdio.h>
#include <trona.h>
int main(void) {
    for (int label = 1; label <= 2; label++)
        puts(trona_error_name(trona_request(trona_require("fragile:it"), &TRONA_MSG(label))));
}
`;

test('a crashing service is reported with its source line, and restarted', async () => {
  const project = writeProject({
    'server/server.c': SERVER,
    'server/server.service': '[Service]\nName=fragile\nType=notify\nRestart=on-failure\n',
    'client/client.c': CLIENT,
    'client/client.service': '[Service]\nName=client\n[Capabilities]\nRequire=fragile:it\n',
  });
  const { status, stdout, stderr } = await kernite(['run', project, '--timeout', '120']);
  expect({ status, stdout }).toEqual({ status: 0, stdout: 'CANCELLED\nOK\n' });
  expect(stderr).toMatch(/fragile[^]*null[^]*handle.*server\.c:4[^]*main.*server\.c:7/i);
  expect(stderr).toContain('restarting fragile');
});
