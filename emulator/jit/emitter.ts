import type { Helpers } from '../execution/helpers';
import { emitJumpOffset, emitTlbOffset, tlbOffset } from '../execution/lookups';
import { Exit, Import, JumpEntry, MAX_ENTRIES, TlbEntry } from '../execution/protocol';
import { ValueEmitter } from '../execution/value-emitter';
import type { Write } from '../ir/builder';
import { Op } from '../ir/operations';
import type { Slot } from '../ir/value';
import { Cell, JUMP_TABLE, PAGE_SIZE, READ_TLB, REGISTERS, WRITE_TLB } from '../memory/layout';
import { Code, type Label } from '../wasm/code';
import type { Node } from './plan';
import type { Check, Leave, Step } from './steps';
import type { Item, Structure } from './structure';
import { Usage } from './usage';

export interface RegionTarget {
  /** The tables of the address space, which are constants in its code. */
  readonly space: number;
  /** The jump table link of the region's entry 0. */
  readonly firstLink: number;
  readonly helpers: Helpers;
}

/**
 * Writes a region as one function, which takes an entry's number and returns an `Exit`:
 *
 *     load the pinned slots
 *     loop: dispatch on the entry
 *       each tree and inner loop, in order
 *       look pc up, and repeat if it is an entry of this region
 *     store the pinned slots
 */
export class RegionEmitter {
  readonly code = new Code(['i32'], ['i32']);
  /** Whether it calls any helper. */
  calls = false;
  private readonly entry = 0;
  private readonly budget = this.code.newLocal('i32');
  private readonly exit = this.code.newLocal('i32');
  private readonly offset = this.code.newLocal('i32');
  private readonly pc = this.code.newLocal('i64');
  private readonly address = this.code.newLocal('i64');
  private readonly pinned = new Map<Slot, number>();
  /** How to reach the roots that lie ahead, and the header of the loop being written. */
  private readonly labels = new Map<Node, Label>();
  private readonly values = new ValueEmitter(this.code, (slot) => this.pushSlot(slot));
  private readonly done: Label;
  private readonly dispatch: Label;
  private readonly lookup: Label;

  constructor(
    private readonly structure: Structure,
    private readonly trees: ReadonlyMap<Node, readonly Step[]>,
    private readonly hoisted: ReadonlyMap<Node, readonly Check[]>,
    private readonly target: RegionTarget,
  ) {
    const { code } = this;
    const usage = new Usage();
    for (const [root, steps] of trees) usage.addTree(steps, root.heat + 1);
    // Without a cycle, a slot costs as much to pin as to use where it is.
    const cyclic = structure.entries.length > 1 || structure.items.some(({ rest }) => rest);
    for (const slot of cyclic ? usage.choosePinned() : []) {
      this.pinned.set(slot, code.newLocal(slot.type));
      code.loadAt(slot.type, REGISTERS + slot.offset).set(this.pinned.get(slot)!);
    }
    code.loadAt('i32', Cell.BUDGET).set(this.budget);

    this.done = code.openBlock();
    this.dispatch = code.openLoop();
    this.lookup = code.openBlock();
    this.items(structure.items, () => {
      code.get(this.entry).branchTable(structure.entries.map((entry) => this.labels.get(entry)!));
    });
    code.end();
    this.lookUpPc();
    code.end().end();

    for (const [slot, local] of this.pinned) {
      if (usage.written.has(slot))
        code.storeAt(slot.type, REGISTERS + slot.offset, () => code.get(local));
    }
    code.storeAt('i64', REGISTERS, () => code.get(this.pc));
    code.storeAt('i32', Cell.BUDGET, () => code.get(this.budget));
    code.get(this.exit);
  }

  private items(items: readonly Item[], first: () => void): void {
    const { code, labels, values } = this;
    this.openBlocks(items.map(({ root }) => root));
    first();
    for (const { root, rest } of items) {
      this.closeBlock(root);
      if (!rest) {
        this.tree(root);
        continue;
      }
      values.scope(() => {
        this.hoisted.get(root)?.forEach((check) => this.check(check));
        labels.set(root, code.openLoop());
        this.items(rest, () => this.tree(root));
        this.closeBlock(root);
      });
    }
  }

  private openBlocks(roots: readonly Node[]): void {
    for (const root of roots.toReversed()) this.labels.set(root, this.code.openBlock());
  }

  private closeBlock(root: Node): void {
    this.code.end();
    this.labels.delete(root);
  }

  private lookUpPc(): void {
    const { code, offset, entry } = this;
    const table = this.target.space + JUMP_TABLE;
    code.i32(Exit.CONTINUE).set(this.exit);
    emitJumpOffset(code.get(this.pc))
      .tee(offset)
      .load('i64', table + JumpEntry.PC);
    code.get(this.pc).op(Op['i64.ne']).branchIf(this.done);
    code
      .get(offset)
      .load('i32', table + JumpEntry.LINK)
      .i32(this.target.firstLink);
    code.op(Op['i32.sub']).tee(entry).i32(MAX_ENTRIES).op(Op['i32.lt_u']).branchIf(this.dispatch);
  }

  private tree(root: Node): void {
    const { code } = this;
    const reach = this.structure.reach.get(root);
    if (reach !== undefined) {
      code.get(this.budget).i32(reach).op(Op['i32.lt_s']);
      code.when(() => this.finish(code.i64(root.block.address), Exit.BUDGET));
    }
    this.steps(this.trees.get(root)!);
  }

  private steps(steps: readonly Step[]): void {
    this.values.scope(() => steps.forEach((step) => this.step(step)));
  }

  private step(step: Step): void {
    const { code, values } = this;
    switch (step.kind) {
      case 'leave':
        return this.leave(step);
      case 'check':
        return step.hoisted ? undefined : this.check(step);
      case 'load':
      case 'store':
        return this.access(step);
      case 'copy':
        values.push(step.value);
        code.set(values.bind(step.result));
        return;
      case 'read':
        code.loadAt(step.slot.type, REGISTERS + step.slot.offset).set(values.bind(step.result));
        return;
      case 'call':
        return this.call(step);
      case 'branch':
        this.fix(step.pending);
        values.push(step.condition);
        code.when(() => this.steps(step.steps));
    }
  }

  /** Computing these once keeps the code linear. V8 moves those that only an exit needs into it. */
  private fix(writes: readonly Write[]): void {
    for (const { value } of writes) if (value.uses > 1) this.values.fix(value);
  }

  private check({ base, low, high, write, host, miss }: Check): void {
    const { code, values, address, offset } = this;
    const tlb = this.target.space + (write ? WRITE_TLB : READ_TLB);
    this.fix(miss.writes);
    values.push(base);
    if (base.isConstant && high - low === PAGE_SIZE) {
      const entry = tlb + tlbOffset(Number(base.bits & 0xffff_ffffn));
      code.loadAt('i64', entry + TlbEntry.PAGE).op(Op['i64.ne']);
      code.when(() => this.steps([miss]));
      code.loadAt('i32', entry + TlbEntry.HOST).set(values.bind(host));
      return;
    }
    if (low !== 0) code.i64(low).op(Op['i64.add']);
    emitTlbOffset(code.tee(address).get(address));
    code.tee(offset).load('i64', tlb + TlbEntry.PAGE);
    code.op(Op['i64.sub']).tee(address);
    code.i64(PAGE_SIZE - (high - low)).op(Op['i64.gt_u']);
    code.when(() => this.steps([miss]));
    code.get(address).op(Op['i32.wrap_i64']);
    code.get(offset).load('i32', tlb + TlbEntry.HOST);
    code.op(Op['i32.add']).set(values.bind(host));
  }

  private access({ kind, value, check, offset, size }: Extract<Step, { check: Check }>): void {
    const { code, values } = this;
    const { host, low } = check.hoisted ?? check;
    values.push(host);
    if (kind === 'load') {
      code.load(value.type, offset - low, size).set(values.bind(value));
    } else {
      values.push(value);
      code.store(value.type, offset - low, size);
    }
  }

  private call({ helper, operands, guard, result }: Extract<Step, { kind: 'call' }>): void {
    const { code, values } = this;
    const local = values.bind(result);
    this.calls = true;
    const call = (): void => {
      operands.forEach((operand, index) => {
        code.storeAt(operand.type, Cell.HELPER_ARGUMENTS + 16 * index, () => values.push(operand));
      });
      code.i32(this.target.helpers.numberOf(helper, operands)).call(Import.CALL_HELPER);
      code.loadAt(result.type, Cell.HELPER_ARGUMENTS).set(local);
    };
    if (!guard) return call();
    values.push(guard.otherwise);
    code.set(local);
    values.push(guard.condition);
    code.when(() => values.scope(call));
  }

  private leave({ writes, completed, to }: Leave): void {
    const { code, values } = this;
    // Everything is computed onto the stack before any slot changes.
    if ('pc' in to) values.push(to.pc);
    for (const { slot, value } of writes) {
      if (!this.pinned.has(slot)) code.i32(0);
      values.push(value);
    }
    for (const { slot } of writes.toReversed()) {
      const local = this.pinned.get(slot);
      if (local === undefined) code.store(slot.type, REGISTERS + slot.offset);
      else code.set(local);
    }
    if (completed > 0) code.get(this.budget).i32(completed).op(Op['i32.sub']).set(this.budget);

    if ('pc' in to) {
      if (to.exit === 'lookup') code.set(this.pc).branch(this.lookup);
      else this.finish(code, to.exit);
    } else if (this.labels.has(to)) {
      code.branch(this.labels.get(to)!);
    } else {
      code.i32(this.structure.entries.indexOf(to)).set(this.entry).branch(this.dispatch);
    }
  }

  /** Pops pc. */
  private finish(code: Code, exit: number): void {
    code.set(this.pc).i32(exit).set(this.exit).branch(this.done);
  }

  private pushSlot(slot: Slot): void {
    const local = this.pinned.get(slot);
    if (local === undefined) this.code.loadAt(slot.type, REGISTERS + slot.offset);
    else this.code.get(local);
  }
}
