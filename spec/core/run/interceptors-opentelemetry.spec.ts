import { context, SpanStatusCode, type Tracer } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
  type ReadableSpan,
} from '@opentelemetry/sdk-trace-base';
import { expect } from 'chai';
import { defineAction, defineAsyncFilter, defineHooks, PluginAPI } from '../../../src/index.ts';
import { activate, hang, nextTurn, throwing } from '../../definitions/helpers.ts';
import { importExample } from '../../support/manual-example.ts';

const { traceCallbacks } = await importExample<{
  traceCallbacks(api: PluginAPI, tracer: Tracer): () => void;
}>('docs/observing.md', 'trace-callbacks.ts', ['@opentelemetry/api']);

const hooks = defineHooks({
  quote: defineAsyncFilter({ timeout: 1 }),
  placed: defineAction({ parallel: true }),
});

describe("the manual's interceptor for OpenTelemetry", () => {
  let api: PluginAPI;
  let tracer: Tracer;
  let exporter: InMemorySpanExporter;

  before(() => context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable()));
  after(() => context.disable());
  beforeEach(() => {
    exporter = new InMemorySpanExporter();
    const spanProcessors = [new SimpleSpanProcessor(exporter)];
    tracer = new BasicTracerProvider({ spanProcessors }).getTracer('shop');
    api = new PluginAPI({ hooks, onError() {} });
    traceCallbacks(api, tracer);
  });

  function request(name: string, work: () => Promise<unknown>) {
    return tracer.startActiveSpan(name, (span) => work().finally(() => span.end()));
  }

  /** The finished spans under a parent, as `name [children]`, with `!` for an error. */
  function outline(parent?: ReadableSpan): string[] {
    return exporter
      .getFinishedSpans()
      .filter((span) => span.parentSpanContext?.spanId === parent?.spanContext().spanId)
      .map((span) => {
        const children = outline(span).join(', ');
        const mark = span.status.code === SpanStatusCode.ERROR ? '!' : '';
        return span.name + mark + (children && ` [${children}]`);
      });
  }

  it('nests the spans of overlapping async runs, and marks only the one that failed', async () => {
    api.addFilter('total', async function sum(country) {
      await nextTurn();
      return api.applyFiltersAsync('tax', country);
    });
    api.addFilter('total', function format(country) {
      return country;
    });
    api.addFilter('tax', async function lookUp(country) {
      await nextTurn();
      if (country === 'Atlantis') throw new Error('No such country');
    });

    await Promise.all([
      request('bad', () => api.applyFiltersAsync('total', 'Atlantis')),
      request('good', () => api.applyFiltersAsync('total', 'France')),
    ]);
    expect(outline()).to.have.members([
      'bad [sum [lookUp!], format]',
      'good [sum [lookUp], format]',
    ]);
  });

  it('nests the spans of a synchronous run', () => {
    api.addAction('render', function page() {
      api.applyFilters('title', '');
    });
    api.addFilter('title', throwing(new Error('broken')));
    api.doAction('render');
    expect(outline()).to.deep.equal(['page [fail!]']);
  });

  it('makes siblings of the callbacks of a parallel run, also of one that waits', async () => {
    api.addAction('placed', function mail() {}, { after: 'invoice' });
    api.addAction('placed', async function invoice() {}, { id: 'invoice' });
    await request('order', () => api.doActionAsync('placed'));
    expect(outline()).to.deep.equal(['order [invoice, mail]']);
  });

  it('ends the span of a hung callback, and records the timeout', async () => {
    api.addFilter('quote', hang);
    await api.applyFiltersAsync('quote', 0);
    expect(exporter.getFinishedSpans()[0]!.events[0]!.attributes).to.include({
      'exception.type': 'HookTimeoutError',
    });
  });

  it('names the hook and the plugin', async () => {
    await activate(api, { name: 'seo', setup: ({ api }) => api.addFilter('title', String) });
    api.applyFilters('title', '');
    expect(exporter.getFinishedSpans()[0]!.attributes).to.deep.equal({
      hook: 'title',
      plugin: 'seo',
    });
  });

  it('leaves the result as it is', async () => {
    api.addFilter('title', (title) => `${title}!`);
    expect(await api.applyFiltersAsync('title', api.applyFilters('title', 'a'))).to.equal('a!!');
  });
});
