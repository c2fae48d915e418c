import { decodeBlock } from '../execution/block';
import { Exit } from '../execution/protocol';
import type { FrontEnd } from '../front-end';
import { Builder, type Statement } from '../ir/builder';
import type { Value } from '../ir/value';
import { Path } from './path';
import type { Node } from './plan';
import { type Leave, type Step, addressValue } from './steps';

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
    for (const instruction of decodeBlock(this.frontEnd, node.block)) {
      builder.begin(path.known, path);
      this.frontEnd.lift(builder, instruction);
      const { statements, writes } = builder.end();
      for (const statement of statements) {
        if (!this.statement(path, node, instruction.address, statement)) return;
      }
      path.complete(writes!);
    }
    this.goTo(path, node, addressValue(node.block.end));
  }

  /** Returns whether the path goes on. */
  private statement(path: Path, node: Node, pc: number, statement: Statement): boolean {
    const careful = this.careful.has(pc);
    switch (statement.kind) {
      case 'load':
        path.access('load', { ...statement, value: statement.result }, { pc, node, careful });
        return true;
      case 'store':
        path.access('store', statement, { pc, node, careful });
        return true;
      case 'read':
        path.steps.push(statement);
        return true;
      case 'trap':
        return path.leaveIf(statement.condition, path.bailOut(pc));
      case 'call': {
        const { helper, guard, result } = statement;
        if (helper.readsClock)
          return path.leaveIf(this.builder.constant('i32', 1), path.bailOut(pc));
        if (guard && !careful) {
          path.leaveIf(guard.condition, path.bailOut(pc));
          path.steps.push({ kind: 'copy', result, value: guard.otherwise });
        } else {
          path.steps.push(statement);
        }
        return true;
      }
      case 'jump':
        return path.branch(statement.condition, (taken) => {
          const { badTarget } = statement;
          const refusal = badTarget && { condition: badTarget.condition, leave: taken.bailOut(pc) };
          taken.complete(statement.writes);
          this.goTo(taken, node, statement.target, refusal);
        });
      case 'syscall':
        path.complete(statement.writes);
        path.steps.push(path.leave({ pc: addressValue(statement.next), exit: Exit.SYSCALL }));
        return false;
    }
  }

  /** A target that was predicted has been run, so only others can meet with `refusal`. */
  private goTo(
    path: Path,
    from: Node,
    target: Value,
    refusal?: { condition: Value; leave: Leave },
  ): void {
    if (target.isConstant) {
      const next = from.edges.get(Number(target.bits));
      if (next) return this.enter(path, next);
    } else {
      for (const [pc, next] of from.edges) {
        if (from.block.targets.includes(pc)) continue;
        path.branch(this.builder.eq(target, pc), (predicted) => this.enter(predicted, next));
      }
    }
    if (refusal && !path.leaveIf(refusal.condition, refusal.leave)) return;
    const exit = from.looksUp && !target.isConstant ? 'lookup' : Exit.CONTINUE;
    path.steps.push(path.leave({ pc: target, exit }));
  }

  private enter(path: Path, node: Node): void {
    if (this.roots.has(node)) path.steps.push(path.leave(node));
    else this.block(path, node);
  }
}
