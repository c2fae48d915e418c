import { Exit } from '../execution/protocol';
import type { FrontEnd, Instruction } from '../front-end';
import { Builder, type KnownSlots, type Statement, type Write } from '../ir/builder';
import { Value, constantValue, splitOffset } from '../ir/value';
import { PAGE_SIZE } from '../memory/layout';
import type { Node } from './plan';
import type { Check, Leave, Step } from './steps';

/** The wider a shared check, the likelier that it lies across two pages and fails. */
const MAX_SHARED_SPAN = 256;

/** What is known at one point of a tree. Slots are written only on leaving it. */
class Path {
  known: KnownSlots = [];
  pending = new Map<number, Write>();
  checks: { check: Check; node: Node }[] = [];
  /** Bases whose accesses each get a check of their own. */
  unshared = new Set<Value>();
  completed = 0;
  steps: Step[] = [];

  fork(): Path {
    const fork = Object.assign(new Path(), { completed: this.completed });
    fork.known = [...this.known];
    fork.pending = new Map(this.pending);
    fork.checks = [...this.checks];
    fork.unshared = new Set(this.unshared);
    return fork;
  }

  complete(writes: readonly Write[]): void {
    for (const write of writes) {
      this.known[write.slot.offset >> 3] = write.value;
      if (write.value.slot === write.slot) this.pending.delete(write.slot.offset);
      else this.pending.set(write.slot.offset, write);
    }
    this.completed++;
  }

  leave(to: Leave['to']): Leave {
    return { kind: 'leave', writes: [...this.pending.values()], completed: this.completed, to };
  }

  /** Runs `body` on a fork if `condition` holds. Returns whether this path goes on. */
  branch(condition: Value, body: (path: Path) => void): boolean {
    if (condition.isConstant) {
      body(this);
      return false;
    }
    const fork = this.fork();
    this.steps.push({
      kind: 'branch',
      condition,
      pending: [...this.pending.values()],
      steps: fork.steps,
    });
    body(fork);
    return true;
  }
}

/** Lifts trees of blocks. Anything out of the ordinary bails out to the interpreter. */
export class TreeLifter {
  private readonly builder = new Builder(true);

  constructor(
    private readonly frontEnd: FrontEnd,
    private readonly roots: ReadonlySet<Node>,
    /** Instructions that bailed out too often: they share no checks, and call their helpers. */
    private readonly careful: ReadonlySet<number>,
  ) {}

  lift(root: Node): Step[] {
    const path = new Path();
    this.block(path, root);
    return path.steps;
  }

  private block(path: Path, node: Node): void {
    const { builder } = this;
    for (const instruction of node.block.instructions) {
      builder.begin(path.known);
      this.frontEnd.lift(builder, instruction);
      const { statements, writes } = builder.end();
      for (const statement of statements) {
        if (!this.statement(path, node, instruction, statement)) return;
      }
      path.complete(writes!);
    }
    this.goTo(path, node, address(node.block.end));
  }

  /** Returns whether the path goes on. */
  private statement(path: Path, node: Node, at: Instruction, statement: Statement): boolean {
    switch (statement.kind) {
      case 'load':
      case 'store':
        this.access(path, node, at, statement);
        return true;
      case 'read':
        path.steps.push(statement);
        return true;
      case 'trap':
        return bailIf(path, at, statement.condition);
      case 'call': {
        const { helper, guard, result } = statement;
        if (helper.readsClock) return bailIf(path, at, constantValue('i32', 1n));
        if (guard && !this.careful.has(at.address)) {
          bailIf(path, at, guard.condition);
          path.steps.push({ kind: 'copy', result, value: guard.otherwise });
        } else {
          path.steps.push(statement);
        }
        return true;
      }
      case 'jump':
        return path.branch(statement.condition, (taken) => {
          taken.complete(statement.writes);
          this.goTo(taken, node, statement.target);
        });
      case 'syscall':
        path.complete(statement.writes);
        path.steps.push(path.leave({ pc: address(statement.next), exit: Exit.SYSCALL }));
        return false;
    }
  }

  private goTo(path: Path, from: Node, target: Value): void {
    if (target.isConstant) {
      const next = from.edges.get(Number(target.bits));
      if (next) return this.enter(path, next);
      return void path.steps.push(path.leave({ pc: target, exit: Exit.CONTINUE }));
    }
    for (const [pc, next] of from.edges) {
      if (from.block.targets.includes(pc)) continue;
      path.branch(this.builder.eq(target, pc), (predicted) => this.enter(predicted, next));
    }
    path.steps.push(path.leave({ pc: target, exit: 'lookup' }));
  }

  private enter(path: Path, node: Node): void {
    if (this.roots.has(node)) path.steps.push(path.leave(node));
    else this.block(path, node);
  }

  private access(
    path: Path,
    node: Node,
    at: Instruction,
    statement: Extract<Statement, { kind: 'load' | 'store' }>,
  ): void {
    const { kind, size } = statement;
    const [base, offset] = splitAddress(statement.address);
    const write = kind === 'store';
    if (this.careful.has(at.address)) path.unshared.add(base);

    const widest = base.isConstant ? PAGE_SIZE : MAX_SHARED_SPAN;
    const serves = ({ check, node: origin }: Path['checks'][number]): boolean => {
      const sameBase = base.isConstant
        ? check.base.isConstant && check.base.bits === base.bits && offset + size <= PAGE_SIZE
        : check.base === base;
      const span = Math.max(check.high, offset + size) - Math.min(check.low, offset);
      // A store in another block may never happen, and its page may be read-only.
      const allowed = check.write || !write || origin === node;
      return sameBase && allowed && span <= (path.unshared.has(base) ? size : widest);
    };
    let check = path.checks.findLast(serves)?.check;
    if (!check) {
      const [host, miss] = [new Value('result', 'i32'), bailOut(path, at)];
      check = { kind: 'check', base, low: offset, high: offset, write, host, miss };
      path.steps.push(check);
      path.checks.push({ check, node });
    }
    check.low = Math.min(check.low, offset);
    check.high = Math.max(check.high, offset + size);
    check.write ||= write;
    const value = write ? statement.value : statement.result;
    path.steps.push({ kind, value, check, offset, size });
  }
}

function address(pc: number): Value {
  return constantValue('i64', BigInt(pc));
}

function bailOut(path: Path, at: Instruction): Leave {
  return path.leave({ pc: address(at.address), exit: Exit.BAIL });
}

function bailIf(path: Path, at: Instruction, condition: Value): boolean {
  return path.branch(condition, (failed) => failed.steps.push(bailOut(failed, at)));
}

/** The base of a constant address is its page. */
function splitAddress(value: Value): [base: Value, offset: number] {
  if (!value.isConstant) return splitOffset(value);
  const offset = value.bits % BigInt(PAGE_SIZE);
  return [constantValue('i64', value.bits - offset), Number(offset)];
}
