import type { Frame } from '../symbols/unwind/frames';
import { ValueError } from '../values/errors';
import { bare } from '../values/types';
import { scalarValue, type Value } from '../values/value';
import { Variable, type DisplayOptions } from '../values/variable';
import { store } from './conversions';
import { Evaluator, type EvaluateOptions } from './evaluator';
import { isTypeName } from './lookup';
import { expandMacros } from './macros';
import { parse } from './parser';
import { tokenize } from './tokens';

const HEX_SUFFIX = /,\s*[xh]\s*$/;

/** The result of an expression that ends in `,x`. Its children are in hexadecimal too. */
class HexVariable extends Variable {
  override display(options?: DisplayOptions): string {
    return super.display({ ...options, hex: true });
  }

  override children(start?: number, count?: number): Variable[] {
    return super
      .children(start, count)
      .map(
        ({ frame, value, name, expression, owner }) =>
          new HexVariable(frame, value, name, expression, owner),
      );
  }
}

export function evaluateValue(frame: Frame, text: string, options: EvaluateOptions): Value {
  const tokens = expandMacros(frame, tokenize(text));
  return new Evaluator(frame, options).evaluate(parse(tokens, (name) => isTypeName(frame, name)));
}

/** Evaluates a C expression as the frame's code would. Throws ValueError. */
export function evaluate(frame: Frame, text: string, options: EvaluateOptions = {}): Variable {
  const expression = text.replace(HEX_SUFFIX, '').trim();
  const value = evaluateValue(frame, expression, options);
  const Result = HEX_SUFFIX.test(text) ? HexVariable : Variable;
  return new Result(frame, value, expression, expression);
}

/** Stores the value of an expression in a variable, and gives the variable. Throws ValueError. */
export function assign(
  frame: Frame,
  variable: Variable,
  text: string,
  options: EvaluateOptions = {},
): Variable {
  const type = bare(variable.value.type);
  const enumerators = type.kind === 'enum' ? type.enumerators : [];
  const named = enumerators.find(({ name }) => name === text.trim());
  store(
    variable.value,
    named ? scalarValue(named.value, type) : evaluateValue(frame, text, options),
  );
  return variable;
}

/** What is wrong with an expression, as far as that shows without a frame. */
export function checkSyntax(text: string): string | undefined {
  try {
    parse(tokenize(text.replace(HEX_SUFFIX, '')), () => false);
    return undefined;
  } catch (error) {
    if (error instanceof ValueError) return error.message;
    throw error;
  }
}
