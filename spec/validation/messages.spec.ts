import { expect } from 'chai';
import sinon from 'sinon';
import {
  defineAction,
  defineFilter,
  defineHooks,
  PluginAPI,
  type PluginAPIOptions,
} from '../../src/index.ts';
import { activate, hang, throwing } from '../definitions/helpers.ts';

/** Would forge a line of a log, colour it, and fill the disk. */
const TEXT = `x\n\u001b[31m${'y'.repeat(5_000_000)}`;

const named = <Callback extends object>(callback: Callback) =>
  Object.defineProperty(callback, 'name', { value: TEXT });

/** A warning is thrown, so that all messages can be read in one way. */
function createAPI(definition?: unknown, options?: PluginAPIOptions): PluginAPI {
  return new PluginAPI({
    hooks: defineHooks(definition ? { [TEXT]: definition as never } : {}),
    onDeprecated: (text) => throwing(new Error(text))(),
    ...options,
  });
}

/** An API with this callback on the hook. Both have the text as their name. */
function withCallback(callback: () => unknown, definition?: unknown) {
  const api = createAPI(definition);
  api.addFilter(TEXT, named(callback), { id: 'first', after: 'second' });
  return api;
}

const MESSAGES: Record<string, () => unknown> = {
  'a bad argument': () => createAPI().addAction(TEXT, TEXT as never),
  'an unknown option': () => createAPI().addAction('save', String, { [TEXT]: 1 }),
  'a missing method': () => createAPI().addAction('save', [{}, TEXT] as never),
  'a missing count': () =>
    createAPI().addAction(
      TEXT,
      named((a, b) => a + b),
    ),
  'an id without its @': () => createAPI().removeAction(TEXT, TEXT as never),
  'an id that is taken': () => withCallback(() => {}).addAction(TEXT, String, { id: 'first' }),
  'a cycle': () => withCallback(() => {}).addAction(TEXT, String, { id: 'second', after: 'first' }),
  'a hook that is not defined': () => createAPI(undefined, { strict: true }).doAction(TEXT),
  'a promise under applyFilters': () => withCallback(async () => {}).applyFilters(TEXT, 0),
  'endless recursion'() {
    const api: PluginAPI = withCallback(() => api.doAction(TEXT));
    api.doAction(TEXT);
  },
  'endless listeners'() {
    const log = sinon.stub(console, 'error');
    const api = createAPI();
    api.onChange(TEXT, () => api.addAction(TEXT, () => {}));
    api.addAction(TEXT, String);
    throw log.firstCall.args[0];
  },
  doActionDeprecated: () => withCallback(() => {}).doActionDeprecated(TEXT, [], TEXT, TEXT, TEXT),
  'a deprecated hook': () => withCallback(() => {}, defineAction({ deprecated: TEXT })),
  'a former name': () => createAPI(defineAction({ formerly: 'old' })).addAction('old', String),
  'a former name in use': () => createAPI(defineAction({ formerly: TEXT })),
  'a hook that is fired the wrong way': () => createAPI(defineFilter()).doAction(TEXT),
  'a refused result'() {
    const validate = (value: unknown) =>
      value ? { issues: [{ message: TEXT, path: [TEXT] }] } : {};
    const definition = defineFilter({ schema: { '~standard': { validate } } });
    withCallback(() => TEXT, definition).applyFilters(TEXT, '');
  },
  'an async until': () => createAPI(defineFilter({ until: hang })).applyFilters(TEXT, 0),
  'a timeout': () => withCallback(() => hang(), defineAction({ timeout: 1 })).doActionAsync(TEXT),
  'a parallel failure': () =>
    withCallback(throwing(0), defineAction({ parallel: true })).doActionAsync(TEXT),
  'a hook that is defined twice': () =>
    activate(createAPI(defineAction()), {
      name: 'seo',
      hooks: defineHooks({ [TEXT]: defineAction() }) as never,
    }),
};

describe("users' text is shortened and escaped in the message for", () => {
  afterEach(() => sinon.restore());

  for (const [what, provoke] of Object.entries(MESSAGES)) {
    it(what, async () => {
      const message = await Promise.resolve()
        .then(provoke)
        .then(
          () => 'no error',
          (error: Error) => error.message,
        );
      expect(message.length).to.be.below(2000);
      expect(message).to.match(/x\\x0a\\x1b\[31my+…/);
      expect(message).not.to.match(/\p{Cc}/u);
    });
  }
});

describe('a message', () => {
  const api = new PluginAPI();

  it('shows a text of 200 characters whole', () => {
    const text = 'a'.repeat(200);
    expect(() => api.doActionRefArray('save', text as never)).to.throw(`not "${text}".`);
  });

  it('cuts a longer one there', () => {
    expect(() => api.doActionRefArray('save', 'a'.repeat(201) as never)).to.throw(/not "a{200}…"/);
  });

  const VALUES = {
    'an array': ['secret'],
    'an object': { toString: throwing(new Error('Was called.')) },
    'a function': () => {},
    'a promise': Promise.resolve(),
    'Symbol(save)': Symbol('save'),
    null: null,
  };
  for (const [words, value] of Object.entries(VALUES)) {
    it(`shows ${words}, and runs none of its code`, () => {
      expect(() => api.doAction(value as never)).to.throw(TypeError, `not ${words}.`);
    });
  }
});
