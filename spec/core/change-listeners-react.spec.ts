import { expect } from 'chai';
import { Window } from 'happy-dom';
import { act, createElement, StrictMode, useEffect, type ReactNode } from 'react';
import { createRoot, type Root } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import sinon from 'sinon';
import { PluginAPI } from '../../src/index.ts';
import { importExample } from '../support/manual-example.ts';

const { useFilter } = await importExample<{
  useFilter<Value>(this: void, api: PluginAPI, hook: string, value: Value): Value;
}>('docs/observing.md', 'use-filter.ts', ['react']);

describe("the manual's React hook on onChange", () => {
  let api: PluginAPI;
  let window: Window;
  let root: Root;

  beforeEach(() => {
    api = new PluginAPI();
    window = new Window();
    sinon.define(globalThis, 'window', window);
    sinon.define(globalThis, 'IS_REACT_ACT_ENVIRONMENT', true);
    window.document.body.innerHTML = '<nav></nav>';
    root = createRoot(window.document.body.firstChild as unknown as Element);
  });
  afterEach(async () => {
    act(() => root.unmount());
    sinon.restore();
    await window.happyDOM.close();
  });

  const addShop = (items: string[]) => [...items, 'Shop'];
  const render = (node: ReactNode) => act(() => root.render(createElement(StrictMode, {}, node)));
  const text = () => window.document.body.textContent;

  function Menu({ hook = 'menu', children }: { hook?: string; children?: ReactNode }) {
    return createElement('p', {}, useFilter(api, hook, ['Home']).join(' '), children);
  }

  it('renders again when a callback is added', () => {
    render(createElement(Menu));
    act(() => void api.addFilter('menu', addShop));
    expect(text()).to.equal('Home Shop');
  });

  it('renders again when a callback is removed', () => {
    api.addFilter('menu', addShop);
    render(createElement(Menu));
    act(() => void api.removeFilter('menu', addShop));
    expect(text()).to.equal('Home');
  });

  it("sees a callback that a child's effect adds before it has subscribed", () => {
    function Shop() {
      useEffect(() => void api.addFilter('menu', addShop), []);
      return null;
    }
    act(() => root.render(createElement(Menu, {}, createElement(Shop))));
    expect(text()).to.equal('Home Shop');
  });

  it('follows another hook when it is given one', () => {
    render(createElement(Menu));
    render(createElement(Menu, { hook: 'footer' }));
    act(() => void api.addFilter('footer', addShop));
    expect(text()).to.equal('Home Shop');
  });

  it('unsubscribes when the component goes', () => {
    const unsubscribe = sinon.spy();
    const onChange = sinon.stub(api, 'onChange').returns(unsubscribe);
    render(createElement(Menu));
    render(null);
    expect(unsubscribe.callCount).to.be.above(0).and.equal(onChange.callCount);
  });

  it('renders on a server', () => {
    api.addFilter('menu', addShop);
    expect(renderToString(createElement(Menu))).to.equal('<p>Home Shop</p>');
  });
});
