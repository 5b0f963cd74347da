import { identifier, literal, propertyKey } from '../../declarations/literal.ts';
import { toClassName } from '../class-name.ts';
import type { Hook } from './find-hooks.ts';

const ARGUMENT = /^(?:\.\.\.)?(?:(?<label>[\w$]+)(?<mark>\?)?: *)?(?<type>.*?)(?<endMark>\?)?$/s;

/** Types that mean the same in any file. Any other is taken from the definition, as `Args[1]`. */
const PLAIN_TYPE = /^(string|number|boolean|bigint|unknown|null|undefined|\[\]|[ |])+$/;

/** A subscriber that takes all of the hook's arguments. `from` is the module that defines it. */
export function writeSubscriber(hook: Hook, from: string): string {
  const { exportName, kind, args = ['...unknown[]'] } = hook;
  const isFilter = kind !== 'action';
  const [Kind, method] = isFilter ? ['Filter', 'filter'] : ['Action', 'handle'];
  const name = hook.name.replace(/\*$/, 'example');
  const Class = `On${toClassName(name)}`;
  const parameters = toParameters(args, isFilter);
  const count = parameters.at(-1)?.startsWith('...') ? Infinity : parameters.length;
  const value = parameters[0]?.replace(/\??:.*/, '').replace(/^\.\.\.(.*)/, '$1[0]');
  const body = isFilter && value ? `\n    return ${value};\n  ` : '';
  // Under a key that every object has, such as `valueOf`, tsc would widen the method's name.
  const cast = name in {} ? ' as const' : '';
  const needsArgs = parameters.some((parameter) => parameter.includes('Args['));
  const types = `
// Adjust this path to where the host's module is.
type Hooks = HooksOf<(typeof import(${literal(from)}))[${literal(exportName)}]>;
type Args = Hooks['${kind}s'][${literal(name)}];
`;
  return `import type { ${Kind}Map${needsArgs ? ', HooksOf' : ''} } from 'hookwright';
${needsArgs ? types : ''}
export class ${Class} {
  static get${Kind}s(): ${Kind}Map<${Class}> {
    return { ${propertyKey(name)}: ${literal(count === 1 ? method : [method, 10, count])} }${cast};
  }

  ${method}(${parameters.join(', ')}) {${body}}
}`;
}

/** Those that the method does not use yet begin with `_`, which `noUnusedParameters` allows. */
function toParameters(args: string[], isFilter: boolean): string[] {
  const parameters: string[] = [];
  for (const [index, text] of args.entries()) {
    const { label, mark, type, endMark = '' } = ARGUMENT.exec(text)!.groups!;
    const isRest = text.startsWith('...');
    const isTaken = args.slice(0, index).some((other) => ARGUMENT.exec(other)![1] === label);
    const word = identifier(!isTaken && label, isRest ? 'args' : `arg${index + 1}`);
    const name = isFilter && !index ? word : `_${word}`;
    const isPlain = PLAIN_TYPE.test(type!);
    if (isRest) {
      const restType = isPlain && index === args.length - 1 ? type : 'Args[number][]';
      return [...parameters, `...${name}: ${restType}`];
    }
    parameters.push(`${name}${mark ?? endMark}: ${isPlain ? type : `Args[${index}]`}`);
  }
  return parameters;
}
