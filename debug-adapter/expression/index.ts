/** C expressions, for watches, hovers, conditions and the console. */

export { complete, type CompletionItem, type Completions } from './complete';
export { assign, checkSyntax, evaluate } from './evaluate';
export type { EvaluateOptions } from './evaluator';
