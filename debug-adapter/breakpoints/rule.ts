import { errors, messageOf } from '../errors';
import { evaluateIn } from '../explain/constants';
import { checkSyntax } from '../expression';
import type { Arguments } from '../session/arguments';
import type { Frame } from '../symbols';

const HIT_TESTS: Record<string, (hits: number, wanted: number) => boolean> = {
  '': (hits, wanted) => hits === wanted,
  '=': (hits, wanted) => hits === wanted,
  '==': (hits, wanted) => hits === wanted,
  '>': (hits, wanted) => hits > wanted,
  '>=': (hits, wanted) => hits >= wanted,
  '<': (hits, wanted) => hits < wanted,
  '<=': (hits, wanted) => hits <= wanted,
  '%': (hits, wanted) => hits % wanted === 0,
};

/** One time that a breakpoint is reached. */
export interface Occasion {
  instant: number;
  frame: () => Frame;
  /** Absent when the past is being searched, which must leave no trace. */
  print?: (text: string) => void;
}

/** A breakpoint's condition, hit count and log message: whether reaching it means a stop. */
export class Rule {
  /** Why the rule cannot work, if it cannot. */
  readonly problem: string | undefined;
  private readonly condition: string | undefined;
  private readonly hitCondition: string | undefined;
  private readonly logMessage: string | undefined;
  private readonly acceptsHit: ((hits: number) => boolean) | undefined;
  /** The instants at which it was reached with its condition true. Going back un-counts them. */
  private hits: number[] = [];

  constructor(args: Arguments) {
    const hitCondition = args.raw.hitCondition;
    this.condition = args.optionalString('condition')?.trim() || undefined;
    this.hitCondition =
      typeof hitCondition === 'number'
        ? `${hitCondition}`
        : args.optionalString('hitCondition')?.trim() || undefined;
    this.logMessage = args.optionalString('logMessage') || undefined;

    const [, operator = '', wanted] = /^([=<>%]*)\s*(\d+)$/.exec(this.hitCondition ?? '') ?? [];
    const test = wanted === undefined ? undefined : HIT_TESTS[operator];
    this.acceptsHit = test && ((hits) => test(hits, Number(wanted)));
    const syntaxError = this.condition && checkSyntax(this.condition);
    if (syntaxError) this.problem = errors.badCondition(syntaxError).message;
    else if (this.hitCondition && !test)
      this.problem = errors.badHitCount(this.hitCondition).message;
  }

  /** Equal for rules that say the same. */
  get key(): string {
    return JSON.stringify([this.condition, this.hitCondition, this.logMessage]);
  }

  /** Forgets the hits after an instant, when the run is to take another course from there. */
  forgetAfter(instant: number): void {
    this.hits = this.hits.filter((hit) => hit <= instant);
  }

  stops({ instant, frame, print }: Occasion): boolean {
    try {
      if (this.condition && !evaluateIn(frame(), this.condition, true).isTrue()) return false;
    } catch (error) {
      print?.(`Stopped because the condition "${this.condition}" failed: ${messageOf(error)}`);
      return true;
    }
    if (this.acceptsHit && !this.acceptsHit(this.countHit(instant, print !== undefined)))
      return false;
    if (this.logMessage === undefined) return true;
    print?.(interpolate(this.logMessage, frame()));
    return false;
  }

  private countHit(instant: number, isLive: boolean): number {
    const before = this.hits.findLastIndex((hit) => hit < instant) + 1;
    if (isLive && this.hits[before] !== instant) this.hits.splice(before, 0, instant);
    return before + 1;
  }
}

function interpolate(message: string, frame: Frame): string {
  return message.replace(/\{([^{}]+)\}/g, (_, expression: string) => {
    try {
      return evaluateIn(frame, expression, true).display();
    } catch (error) {
      return `<${messageOf(error)}>`;
    }
  });
}
