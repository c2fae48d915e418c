import { describe, expect, it } from 'vitest';
import { FaultCode, PAGE_SIZE } from '../../../emulator';
import { HEAP, TEXT, TIERS, assemble, boot } from '../support/assemble';
import { CODE, DATA, READ_ONLY } from '../support/bare-machine';

const { PRESENT, USER, WRITE, FETCH } = FaultCode;

describe.each(TIERS)('in the %s', (_, options) => {
  const run = (source: string) => {
    const machine = boot(source, options);
    machine.run();
    return machine;
  };

  it('counts instructions exactly, each element of a string instruction as one', () => {
    const machine = run('mov edx, 100; 1: dec edx; jnz 1b; mov ecx, 50; rep stosb; syscall');
    expect([machine.cpu.retired, machine.cpu.time, machine.instant]).toEqual([253, 253, 253]);
  });

  it('leaves a loop that faults exactly at the faulting instruction', () => {
    const machine = run('1: inc rax; add rdi, 8; mov [rdi], rax; jmp 1b');
    expect(machine.entry).toEqual({ kind: 'pageFault', address: 0x601000n, code: USER | WRITE });
    expect([machine.get('rip'), machine.get('rax')]).toEqual([BigInt(TEXT + 7), 512n]);
    expect(machine.cpu.retired).toBe(511 * 4 + 2);
  });

  it('resumes a string instruction after a fault in its middle', () => {
    const machine = run('mov al, 7; mov ecx, 5000; rep stosb; syscall');
    expect([machine.get('rcx'), machine.get('rdi')]).toEqual([904n, BigInt(HEAP + PAGE_SIZE)]);
    machine.map(HEAP + PAGE_SIZE, DATA);
    machine.run();
    expect([...machine.peek(HEAP + 4998, 4)]).toEqual([7, 7, 0, 0]);
  });

  it('stores across two pages wholly or not at all', () => {
    const machine = boot('mov rax, -1; mov [rdi + 4092], rax; syscall', options);
    const second = machine.map(HEAP + PAGE_SIZE, READ_ONLY);
    machine.run();
    expect(machine.entry).toMatchObject({ address: 0x601000n, code: PRESENT | USER | WRITE });
    expect([...machine.peek(HEAP + 4092, 4)]).toEqual([0, 0, 0, 0]);
    machine.map(HEAP + PAGE_SIZE, DATA, second);
    machine.run();
    expect([...machine.peek(HEAP + PAGE_SIZE, 5)]).toEqual([255, 255, 255, 255, 0]);
  });

  it('fetches an instruction that lies across two pages', () => {
    const source = 'jmp 1f; .org 4093; 1: mov eax, 0x11223344; syscall';
    const machine = boot(source, options);
    const second = machine.pageTables.translate(machine.root, TEXT + PAGE_SIZE);
    machine.map(TEXT + PAGE_SIZE, READ_ONLY, second);
    machine.run();
    expect(machine.entry).toMatchObject({ address: 0x401000n, code: PRESENT | USER | FETCH });
    expect(machine.get('rip')).toBe(BigInt(TEXT + 4093));
    machine.map(TEXT + PAGE_SIZE, CODE, second);
    machine.run();
    expect(machine.get('rax')).toBe(0x11223344n);
  });

  it('runs code as it stands after a write through another mapping', () => {
    const machine = boot(
      `mov ecx, 20
       1: mov [rdi + 9], cl
       2: mov dl, 0
       add al, dl; dec ecx; jnz 1b; syscall`,
      options,
    );
    machine.map(HEAP, DATA, machine.pageTables.translate(machine.root, TEXT));
    machine.run();
    expect(machine.get('rax')).toBe(210n);
  });

  it('runs code as it stands after the host writes it, or maps another page there', () => {
    const adding = (n: number) => `xor eax, eax; mov ecx, 9; 1: add eax, ${n}; loop 1b; syscall`;
    const machine = run(adding(1));
    const again = () => (machine.start(TEXT), machine.run(), machine.get('rax'));
    machine.poke(TEXT, assemble(adding(2)));
    expect(again()).toBe(18n);
    machine.place(TEXT, assemble(adding(3)), CODE);
    expect(again()).toBe(27n);
  });

  it('runs a page that is shared at another address as from that address', () => {
    const machine = run('mov ecx, 9; 1: lea rax, [rip]; loop 1b; syscall');
    machine.map(0x50_0000, CODE, machine.pageTables.translate(machine.root, TEXT));
    machine.start(0x50_0000);
    machine.run();
    expect(machine.get('rax')).toBe(0x50_000cn);
  });

  it.each([
    ['xor ecx, ecx; div ecx', 0, /division by zero/],
    ['ud2', 6, /`ud2` at 0x400000/],
    ['.byte 6', 6, /not an instruction/],
    ['nop; vaddps ymm0, ymm1, ymm2', 6, /AVX instruction `vaddps` at 0x400001.*-mno-avx$/],
    ['andn eax, ebx, ecx', 6, /`andn`.*-mno-bmi$/],
    ['paddb mm0, mm1', 6, /`paddb`.*-mno-mmx$/],
    ['fsin', 6, /unsupported instruction `fsin`/],
    ['hlt', 13, /`hlt` is a privileged/],
    ['in al, dx', 13, /`in` is a privileged/],
    ['mov rax, cr3', 13, /privileged/],
    ['int 0x80', 13, /use `syscall`/],
    ['movaps xmm0, [rdi + 8]', 13, /multiple of 16/],
    ['bts rdi, 62; mov al, [rdi]', 13, /non-canonical address 0x4000000000600000/],
    ['int3', 3, /breakpoint/],
  ])('explains `%s`', (source, vector, description) => {
    expect(run(source).entry).toMatchObject({
      vector,
      description: expect.stringMatching(description),
    });
  });

  it('reports the exact address of a fault in the upper half', () => {
    expect(run('mov rax, -3; mov al, [rax]').entry).toMatchObject({ address: 2n ** 64n - 3n });
    expect(run('mov rax, -3; jmp rax').entry).toMatchObject({ address: 2n ** 64n - 3n });
  });

  it('saves the return address and flags on a system call', () => {
    const machine = run('stc; std; syscall');
    expect([machine.get('rcx'), machine.get('r11')]).toEqual([BigInt(TEXT + 4), 0x603n]);
  });

  it('reads virtual time from the time stamp counter', () => {
    const machine = run('mov ecx, 30; 1: rdtsc; add rbx, rax; loop 1b; syscall');
    expect(machine.get('rbx')).toBe(BigInt(30 + (3 * 29 * 30) / 2));
  });

  it('addresses through the FS and GS bases', () => {
    const machine = run(
      'wrfsbase rdi; add rdi, 8; wrgsbase rdi; mov qword ptr fs:[16], 5; mov rax, gs:[8]; rdfsbase rbx; syscall',
    );
    expect([machine.get('rax'), machine.get('rbx')]).toEqual([5n, BigInt(HEAP)]);
  });

  it('says that it has SSE4.2 and no AVX', () => {
    const features = run('mov eax, 1; cpuid; mov ebx, ecx; syscall').get('rbx');
    expect([(features >> 20n) & 1n, (features >> 28n) & 1n]).toEqual([1n, 0n]);
  });

  it('lets popf change only what user mode may', () => {
    expect(run('push -1; popfq; syscall').get('rflags')).toBe(0x244ed7n);
  });

  it('estimates reciprocals, and stores bytes under a mask', () => {
    const machine = run(
      `mov eax, 4; cvtsi2ss xmm0, eax; rcpss xmm1, xmm0; rsqrtss xmm2, xmm0
       mov eax, 0x80000080; movd xmm3, eax; pcmpeqb xmm4, xmm4; maskmovdqu xmm4, xmm3; syscall`,
    );
    expect([machine.get('xmm1'), machine.get('xmm2')]).toEqual([0x3e80_0000n, 0x3f00_0000n]);
    expect([...machine.peek(HEAP, 5)]).toEqual([255, 0, 0, 255, 0]);
  });

  it('stays right when a hot loop keeps meeting NaNs and page boundaries', () => {
    const machine = boot(
      `mov ecx, 9000; pcmpeqb xmm1, xmm1
       1: addsd xmm0, xmm1; add [rdi + 4088], rcx; add [rdi + 4096], rcx; loop 1b; syscall`,
      options,
    );
    machine.map(HEAP + PAGE_SIZE, DATA);
    machine.run();
    expect(machine.get('xmm0')).toBe(2n ** 64n - 1n);
    expect(Buffer.from(machine.peek(HEAP + 4096, 4)).readInt32LE()).toBe((9000 * 9001) / 2);
  });
});
